package io.mdt.types.internal;

/** How a bounded type hands out room, which a view then uses without asking again. */
public final class Room {
    private Room() {}

    /** Returns the room for a view that needs {@code needed}: that, and a share which leaves some for each other view. */
    public static long share(long needed, long unreserved, int views) {
        return needed + (unreserved - needed) / (2L * views);
    }
}
