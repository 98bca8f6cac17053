package io.mdt.types.queue;

/**
 * One occurrence of an element in the global queue. Elements never move in their arrays, so the slot still tells it
 * from all others after its segment has been split or put back.
 */
record QueuePosition<E>(E element, QueueSegment segment, int slot) {}
