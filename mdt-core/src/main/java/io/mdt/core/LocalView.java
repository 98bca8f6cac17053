package io.mdt.core;

/**
 * One user's side of a {@link Mergeable} object: a snapshot of the global view, and pending updates.
 *
 * <p>A view is not thread-safe. Pulling, merging and closing take the object's merge lock.
 */
public interface LocalView extends AutoCloseable {
    /**
     * Makes the global view this view's snapshot. Pending updates stay pending.
     *
     * @throws IllegalStateException if this view is closed
     */
    void pull();

    /**
     * Atomically moves the pending updates to the global view, and makes the result this view's snapshot.
     *
     * @throws IllegalStateException if this view is closed
     */
    void merge();

    /**
     * Returns whether this view has updates that are not merged, even if they cancel out. After a race with
     * {@link Mergeable#mergeAll()} it may still be true for updates which that call took; false is always certain.
     */
    boolean hasPending();

    /**
     * Merges this view and detaches it from its object. Later updates, pulls and merges throw
     * {@link IllegalStateException}, reads still work, and a second close does nothing. If the merge throws, the view
     * stays open. A thread that closes its {@link Mergeable#local()} view gets a new one when it next needs one.
     */
    @Override
    void close();
}
