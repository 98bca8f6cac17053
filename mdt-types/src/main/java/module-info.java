import org.jspecify.annotations.NullMarked;

/**
 * Mergeable counters and collections, one package per family.
 *
 * <p>An object has one <em>global view</em>. A thread updates a <em>local view</em>, which is merged into the global
 * one when the thread or a policy chooses. A method's name says what it touches:
 *
 * <ul>
 *   <li>a {@code weak} update waits in the local view, and a {@code weak} read sees only that view, which may be old;
 *   <li>a {@code strong} update goes straight to the global view, and a {@code strong} read sees that and the caller's
 *       own;
 *   <li>a read with no prefix, such as {@code sum()}, is <em>exact</em>: it holds every update that happened before the
 *       call, on any thread. When in doubt, read exactly.
 * </ul>
 *
 * <p>With shared views, which suit servers, weak and strong reads both see the global view alone. What a thread did
 * before an update <em>happens-before</em> what any thread does after a read that reflects it. The page of the package
 * {@code io.mdt.core} says what happens when user code throws.
 */
@NullMarked
module io.mdt.types {
    requires transitive io.mdt.core;
    requires static org.jspecify;

    exports io.mdt.types.bag;
    exports io.mdt.types.counter;
    exports io.mdt.types.limit;
    exports io.mdt.types.queue;
    exports io.mdt.types.set;
    exports io.mdt.types.value;
    exports io.mdt.types.vote;
}
