package io.mdt.runtime.replay;

/**
 * Unwinds the threads of a run that has failed. It is an {@link Error} so that the user's handlers for exceptions let
 * it pass.
 */
final class Aborted extends Error {
    private static final long serialVersionUID = 1L;

    Aborted() {
        super("the run has failed", null, false, false);
    }
}
