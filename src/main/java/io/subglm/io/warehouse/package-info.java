/**
 * Delta, Iceberg, Hudi and transactional Hive tables, whose folders hold files that are no longer
 * part of them. Start at {@link io.subglm.io.warehouse.Warehouse}; each format is a {@code
 * TableState}.
 */
package io.subglm.io.warehouse;
