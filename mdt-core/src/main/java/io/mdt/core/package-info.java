/**
 * The Global-Local View model, which every mergeable type follows.
 *
 * <p>An object has one <em>global view</em>. Each thread has a <em>local view</em>: a <em>snapshot</em> of the global
 * view, and the thread's <em>pending</em> updates. An operation's name says what it touches:
 *
 * <ul>
 *   <li>a {@code weak} read sees the snapshot and the pending updates, and a {@code weak} update becomes pending;
 *   <li>a {@code strong} read sees the global view and the caller's pending updates, and a {@code strong} update
 *       changes the global view at once, so weak reads miss it until the next pull or merge, even on its own thread;
 *   <li>a read with no prefix is <em>exact</em>: it runs {@link io.mdt.core.Mergeable#mergeAll()} first, and so holds
 *       every update that happened before the call, on any thread.
 * </ul>
 *
 * <h2>Memory consistency</h2>
 *
 * <p>An accepted update is never lost and never applied twice. What a thread did before an update
 * <em>happens-before</em> what any thread does after a read that reflects that update.
 *
 * <h2>User code</h2>
 *
 * <p>A comparator that throws during a merge leaves the global view and the pending updates as they were. {@code
 * merge()} and {@code close()} pass the exception on; {@code mergeAll()} does so after merging the other views; a merge
 * that a policy started logs it to the {@link java.lang.System.Logger} named {@code io.mdt}. The exception carries a
 * suppressed note that names the element, key or update. In a shared view, or once its thread is dead, that one is
 * reported a last time and dropped, since it would fail every later exact read, and the view's other updates are
 * merged: that is one exception to "never lost". The other is an accumulator's {@code addInto} that throws, which loses
 * the rest of that view's pending state. User code that calls back into the object being merged gets an {@link
 * java.lang.IllegalStateException}.
 */
@NullMarked
package io.mdt.core;

import org.jspecify.annotations.NullMarked;
