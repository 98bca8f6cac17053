package io.mdt.types.lincheck;

import java.util.List;

/**
 * The calls of one race between two players, each on its own thread and with its own view.
 *
 * @param before what the players take turns to call before the race
 * @param first what the first player calls in the race
 * @param second what the second player calls in the race
 * @param onlooker what a third thread calls in the race, if anything. It has no view, so it may only read the object
 * @param after what the players take turns to call after the race
 * @param <C> the type of the calls, whose {@code toString()} names them in a report
 */
record Script<C>(List<C> before, List<C> first, List<C> second, List<C> onlooker, List<C> after) {
    static final int PLAYERS = 2;

    Script(List<C> before, List<C> first, List<C> second, List<C> after) {
        this(before, first, second, List.of(), after);
    }
}
