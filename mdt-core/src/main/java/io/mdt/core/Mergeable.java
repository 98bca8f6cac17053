package io.mdt.core;

/**
 * A shared object that threads update through local views, which are merged into its global view.
 *
 * <p>It is safe for any number of threads and needs no closing: once dropped, it is collected with its contents, also
 * while the threads that used it live on. The {@linkplain io.mdt.core package page} has the model.
 *
 * @param <V> the type of its local views
 */
public interface Mergeable<V extends LocalView> {
    /**
     * Returns the calling thread's view, which is created on first use. Holding it saves a look-up per operation. Only
     * this thread may use it, which is checked when assertions are enabled. Some time after the thread ends, and by the
     * next {@link #mergeAll()} at the latest, the view is merged and dropped.
     */
    V local();

    /**
     * Returns a new view that is tied to no thread. It takes one user at a time, so hand it over as you would an
     * {@code ArrayList}. The object holds it until it is {@linkplain LocalView#close() closed}.
     */
    V newView();

    /**
     * Returns whether this object's policy has {@linkplain MergePolicy#withSharedViews() shared views}, so that its own
     * operations use no view of the calling thread.
     */
    default boolean hasSharedViews() {
        return false;
    }

    /** {@linkplain LocalView#pull() Pulls} into the calling thread's view. With shared views, it does nothing. */
    default void pull() {
        if (!hasSharedViews()) {
            local().pull();
        }
    }

    /** {@linkplain LocalView#merge() Merges} the calling thread's view, or else the shared views if there are such. */
    default void merge() {
        local().merge();
    }

    /**
     * Moves the pending updates of every view to the global view. No view's weak reads change, unless its type says so.
     *
     * <p>Any thread may call this at any time, whether the views' owners are running, parked or dead. It is atomic per
     * view, not across views, and from an owner that is still updating it takes a prefix: pending updates are not a
     * transaction. It takes the merge lock, and time in proportion to the number of views.
     */
    void mergeAll();
}
