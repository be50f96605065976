/** Reads ORC through its own library. Start at {@link io.subglm.io.orc.OrcFileReader}. */
package io.subglm.io.orc;
