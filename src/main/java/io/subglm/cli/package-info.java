/** The commands. {@link io.subglm.cli.Main} lists them, and each is a {@code Command}. */
package io.subglm.cli;
