/**
 * The bytes that one job or task leaves to another. All of them lie in a {@link
 * io.subglm.stored.Frame}, which is checked before anything is made of them. {@link
 * io.subglm.stored.StoredObjects} puts one object in a frame, and {@link io.subglm.stored.Records}
 * many. These bytes last for one fit, and only the build that wrote them reads them.
 */
package io.subglm.stored;
