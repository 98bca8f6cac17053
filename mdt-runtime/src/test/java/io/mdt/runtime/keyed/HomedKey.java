package io.mdt.runtime.keyed;

/** One of any number of keys whose hash code picks the same worker. */
record HomedKey(int home, int number) {
    @Override
    public boolean equals(Object other) {
        return other instanceof HomedKey key && key.home == home && key.number == number;
    }

    @Override
    public int hashCode() {
        return home;
    }
}
