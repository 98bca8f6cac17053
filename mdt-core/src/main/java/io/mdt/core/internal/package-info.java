/**
 * The life cycle that all types share. It is not API, and changes without notice.
 *
 * <p>A type extends {@link io.mdt.core.internal.GlobalView} with its global state, and
 * {@link io.mdt.core.internal.AbstractView} with its local state and its merge. Comments here use three roles. The
 * <em>owner</em> is whoever is using a view. A <em>merger</em> is any thread that holds the object's merge lock. A
 * merge is <em>foreign</em> if the merger does not act as the view's owner, as in {@code mergeAll()}.
 *
 * <h2>Design</h2>
 *
 * <p>A weak update should cost no more than a write to memory that one thread has to itself. Yet no update may be lost,
 * even if that thread parks for ever or dies without a word. So any other thread must be able to merge a view at any
 * time, without the owner's help and while the owner goes on updating it. Three invariants make that safe.
 *
 * <ol>
 *   <li>An accepted update is either pending in exactly one open view, or in the global view, unless its owner takes it
 *       back. It moves only under the object's merge lock.
 *   <li>The object holds its views, and a view holds its thread weakly. So an object that nobody uses is collected with
 *       its views, and a view outlives its thread until it has been merged.
 *   <li>A merge allocates and runs user code first, and changes the global view last. If it throws, the updates are
 *       still pending. The exceptions are reported: an accumulator's user code works on the global state itself, and a
 *       view without an owner drops the updates on which user code throws.
 * </ol>
 *
 * <p>Five protocols order the threads.
 *
 * <ol>
 *   <li><b>The merge lock</b> ({@code MergeLock}) keeps mergers from racing each other. An owner never takes it in a
 *       guard.
 *   <li><b>Publishing.</b> The owner only appends, and announces a running total with a release store. A merger reads
 *       the total with acquire, takes all that lies between it and a watermark of its own, and moves the watermark.
 *       Neither waits, and the owner pays no fence. It serves the counters, the bag, the queue and a deque's push.
 *   <li><b>The guard</b> ({@code GuardedObject}) serves all other updates, and all on shared views. It costs the owner
 *       one atomic instruction on its own cache line, and lets a merger keep one owner out, or all of them, while it
 *       rewrites a view.
 *   <li><b>The flip</b> ({@code FlippingGlobal}) lets a merger take what guarded updates did up to one instant, while
 *       their owners go on.
 *   <li><b>Notice</b> ({@code AbstractView}) tells a merger that has stopped looking of a view's next update.
 * </ol>
 *
 * <p>Follow one view from its first update to its end. {@code GlobalView.local()} finds no view for the thread, creates
 * one, and adds it to the {@code ViewRegistry}. Each update records itself, stores a count, and compares that with a
 * limit, behind which lie the policy's merge by count and the notice. The owner's merge publishes what is pending and
 * takes a new snapshot. A foreign merge publishes without a pull, since the owner may be reading its snapshot. The
 * clock marks the view stale instead, and the owner pulls at its next weak read. In the end the owner closes the view,
 * or a sweep finds its thread dead. Either merges it a last time, gives back the room that it had reserved, and removes
 * it.
 *
 * <p>Rejected: keeping the view in a {@code ThreadLocal}, which would tie the object's state to every pool thread that
 * ever used it, and which some pools clear between tasks; asking the owner to merge, which a parked or dead thread
 * never does; and the guard for all types, which would cost a counter's increment an atomic instruction.
 */
@NullMarked
package io.mdt.core.internal;

import org.jspecify.annotations.NullMarked;
