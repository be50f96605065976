/** What has changed since an earlier model or an earlier evaluation, and the limits on that. */
package io.subglm.evaluate.drift;
