/**
 * The life cycle that all types share. It is not API, and changes without notice.
 *
 * <p>A type extends {@link io.mdt.core.internal.GlobalView} with its global state, and
 * {@link io.mdt.core.internal.AbstractView} with its local state and its merge. Comments here use three roles. The
 * <em>owner</em> is whoever is using a view. A <em>merger</em> is any thread that holds the object's merge lock. A
 * merge is <em>foreign</em> if the merger does not act as the view's owner, as in {@code mergeAll()}.
 */
@NullMarked
package io.mdt.core.internal;

import org.jspecify.annotations.NullMarked;
