package io.mdt.crdt;

/** A replica whose ids are indexes into arrays of a fixed length. */
final class ArrayReplica implements Replica {
    private final long[] increments;
    private final long[] decrements;

    ArrayReplica(int entries) {
        this.increments = new long[entries];
        this.decrements = new long[entries];
    }

    @Override
    public long increments(int id) {
        return increments[id];
    }

    @Override
    public long decrements(int id) {
        return decrements[id];
    }

    @Override
    public void raise(int id, long newIncrements, long newDecrements) {
        increments[id] = Math.max(increments[id], newIncrements);
        decrements[id] = Math.max(decrements[id], newDecrements);
    }

    @Override
    public void mergeInto(Replica target) {
        for (int id = 0; id < increments.length; id++) {
            target.raise(id, increments[id], decrements[id]);
        }
    }

    @Override
    public long value() {
        long value = 0;
        for (int id = 0; id < increments.length; id++) {
            value += valueOf(id);
        }
        return value;
    }
}
