package io.mdt.jmh.ordered;

import java.util.Collection;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A value for each of the keys from zero up. A write replaces a value, so a request costs the same all through a log.
 *
 * <p>Every reply includes a hash of the shard's writes so far. So any two requests that conflict and run out of order
 * give a wrong reply, also if their keys differ.
 */
final class Shard implements StateMachine {
    private final Collection<Cell> cells;
    private final Function<Integer, Cell> lookUp;

    /** Changed by writes. The scheduler orders it, and the cells' values. */
    private long history;

    private static final class Cell {
        final int key;
        int value;

        Cell(int key) {
            this.key = key;
        }
    }

    private Shard(Collection<Cell> cells, Function<Integer, Cell> lookUp) {
        this.cells = cells;
        this.lookUp = lookUp;
    }

    /** Returns a shard in which a request walks half of a linked list, on average. */
    @SuppressWarnings("JdkObsolete") // The walk is the work.
    static Shard linkedList(int keys) {
        List<Cell> list = new LinkedList<>();
        for (int key = 0; key < keys; key++) {
            list.add(new Cell(key));
        }
        return new Shard(list, key -> walkTo(key, list));
    }

    static Shard treeMap(int keys) {
        Map<Integer, Cell> map = new TreeMap<>();
        for (int key = 0; key < keys; key++) {
            map.put(key, new Cell(key));
        }
        return new Shard(map.values(), map::get);
    }

    private static Cell walkTo(int key, List<Cell> list) {
        for (Cell cell : list) {
            if (cell.key == key) {
                return cell;
            }
        }
        throw new IllegalArgumentException("key is not in the list: " + key);
    }

    @Override
    public long apply(LogEntry entry) {
        Cell cell = lookUp.apply(entry.key());
        long reply = OrderHash.extend(history, cell.value);
        if (entry.access().writes()) {
            cell.value = entry.value();
            history = OrderHash.extend(history, entry.value());
        }
        return reply;
    }

    /** Looks a key up, and changes nothing. */
    int valueOf(Integer key) {
        return lookUp.apply(key).value;
    }

    @Override
    public long hashThenReset() {
        long hash = history;
        history = 0;
        for (Cell cell : cells) {
            hash = OrderHash.extend(hash, cell.value);
            cell.value = 0;
        }
        return hash;
    }
}
