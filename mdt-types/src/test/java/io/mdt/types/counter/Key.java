package io.mdt.types.counter;

/** A key that runs a test's code when it is hashed or compared. */
final class Key implements Comparable<Key> {
    volatile Runnable whenHashed = () -> {};
    volatile Runnable whenCompared = () -> {};

    private volatile Runnable whenTestedForEquality = () -> {};

    private final int id;
    private final int hash;

    Key(int id) {
        this(id, id);
    }

    private Key(int id, int hash) {
        this.id = id;
        this.hash = hash;
    }

    static Key colliding(int id, Runnable whenCompared) {
        Key key = new Key(id, 0);
        key.whenCompared = whenCompared;
        return key;
    }

    /** Runs {@code code} the next time that it is hashed, and not again. */
    Key onceWhenHashed(Runnable code) {
        whenHashed = () -> {
            whenHashed = () -> {};
            code.run();
        };
        return this;
    }

    /** Runs {@code code} the next time that its {@code equals} is called, and not again. */
    Key onceWhenTestedForEquality(Runnable code) {
        whenTestedForEquality = () -> {
            whenTestedForEquality = () -> {};
            code.run();
        };
        return this;
    }

    @Override
    public int hashCode() {
        whenHashed.run();
        return hash;
    }

    @Override
    public boolean equals(Object other) {
        whenTestedForEquality.run();
        return other instanceof Key key && id == key.id;
    }

    @Override
    public int compareTo(Key other) {
        whenCompared.run();
        return Integer.compare(id, other.id);
    }

    @Override
    public String toString() {
        return "Key[" + id + "]";
    }
}
