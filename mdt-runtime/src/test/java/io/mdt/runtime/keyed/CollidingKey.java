package io.mdt.runtime.keyed;

/** A key that has the hash code of all others, and throws if it is compared with one. */
final class CollidingKey {
    @Override
    public boolean equals(Object other) {
        throw new UnsupportedOperationException();
    }

    @Override
    public int hashCode() {
        return 0;
    }
}
