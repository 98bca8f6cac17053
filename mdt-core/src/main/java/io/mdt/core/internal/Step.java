package io.mdt.core.internal;

/**
 * What an update does in its guard. It gets its arguments passed rather than capturing them, so that it is a constant
 * and an update allocates nothing. It must not take the merge lock, since a merger may be waiting for it.
 *
 * @param <G> the type of the view or stock that it works on
 * @param <A> the type of the first argument
 * @param <B> the type of the second
 */
@FunctionalInterface
public interface Step<G, A, B> {
    /** What is passed for an argument that a step has no use for. */
    Object NOTHING = new Object();

    /** Makes the update and returns true, or refuses it and changes nothing. */
    boolean apply(G guard, A first, B second, long amount);

    /**
     * A step that needs only a number.
     *
     * @param <G> the type of the view or stock
     */
    @FunctionalInterface
    interface OfAmount<G> extends Step<G, Object, Object> {
        /** Makes the update and returns true, or refuses it and changes nothing. */
        boolean apply(G guard, long amount);

        @Override
        default boolean apply(G guard, Object first, Object second, long amount) {
            return apply(guard, amount);
        }
    }

    /**
     * A step that needs only an object.
     *
     * @param <G> the type of the view or stock
     * @param <A> the type of the object
     */
    @FunctionalInterface
    interface Of<G, A> extends Step<G, A, Object> {
        /** Makes the update and returns true, or refuses it and changes nothing. */
        boolean apply(G guard, A argument);

        @Override
        default boolean apply(G guard, A first, Object second, long amount) {
            return apply(guard, first);
        }
    }
}
