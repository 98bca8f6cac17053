package io.mdt.runtime.keyed;

/** Runs in place of a task whose key's {@code equals} threw. It keeps the task for {@code shutdownNow} to hand back. */
record Refusal(Runnable task, Throwable failure) implements Runnable {
    @Override
    public void run() {
        if (task instanceof Call<?> call) {
            call.completeExceptionally(failure);
        } else {
            throw new IllegalArgumentException("the task did not run, since its key's equals threw", failure);
        }
    }
}
