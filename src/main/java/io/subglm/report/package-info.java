/**
 * What people read: the table, the CSV files and the page with its plots. Start at {@link
 * io.subglm.report.ResultFiles}. All users' text passes through {@link
 * io.subglm.report.layout.Escape}.
 */
package io.subglm.report;
