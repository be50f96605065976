/** Runs steps on batches in memory, for studies and tests. It knows no Hadoop. */
package io.subglm.engine.memory;
