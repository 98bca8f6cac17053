/**
 * A small HTTP/1.1 server for static files. {@code FileServer} accepts connections, a {@code Connection} says what
 * happens next on one of them, and {@code Stages} decides on which thread.
 */
@NullMarked
package io.mdt.examples.http;

import org.jspecify.annotations.NullMarked;
