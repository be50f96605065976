/** Every option, as a flag and a key. {@link io.subglm.settings.Option} lists them. */
package io.subglm.settings;
