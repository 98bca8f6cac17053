/** What several families share. It is not API, and changes without notice. */
@NullMarked
package io.mdt.types.internal;

import org.jspecify.annotations.NullMarked;
