package io.mdt.ratis;

import io.mdt.runtime.ordered.RequestClasses;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * The state that each replica holds, and the requests on it. A {@link ParallelStateMachine} runs requests that conflict
 * one after another, each happening-before the next, and all others in parallel. So the state needs no locks.
 *
 * <p>Every replica must come to the same replies and state. A request may therefore depend on nothing but its bytes and
 * the state: no clock, no random number, no file. Requests of a concurrent class must commute, replies included.
 *
 * @param <C> the type that names a class of requests, usually an enum
 */
public interface ReplicatedService<C> {
    /** Returns the classes of request, and which of them conflict. It is called once. */
    RequestClasses<C> classes();

    /**
     * Returns a request's class. It is called while other requests run, so it must not look at the state. An exception,
     * or a class that is not among the {@link #classes()}, fails this request alone.
     */
    C classify(byte[] request);

    /**
     * Runs a request, and returns its reply. One that a client sends as a read runs on one replica only, and must
     * change nothing.
     *
     * @throws Exception to fail this request alone. Whatever it has changed stays, on every replica alike.
     */
    byte[] execute(byte[] request) throws Exception;

    /** Writes the whole state. No request runs meanwhile. */
    void writeSnapshot(OutputStream out) throws IOException;

    /**
     * Replaces the whole state by what {@link #writeSnapshot} wrote, whose checksum has been verified. No request runs.
     */
    void readSnapshot(InputStream in) throws IOException;
}
