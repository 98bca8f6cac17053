package io.mdt.examples;

import io.mdt.types.counter.PCounter;
import io.mdt.types.queue.WorkDeque;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Threads count the ways to place queens on a board. Each searches depth first, and steals when it runs out. */
public final class Queens {
    private static final int SIZE = 10;
    private static final int ALL_COLUMNS = (1 << SIZE) - 1;
    private static final int WORKERS = 4;

    private Queens() {}

    /** The columns of the next row that queens attack: from above, and along each diagonal. */
    private record Board(int columns, int left, int right) {}

    public static void main(String[] args) {
        WorkDeque<Board> boards = WorkDeque.create();
        PCounter solutions = PCounter.create();
        boards.push(new Board(0, 0, 0));
        IntStream.range(0, WORKERS).parallel().forEach(worker -> search(boards, solutions));
        System.out.println(solutions.sum() + " solutions");
    }

    /** A worker stops when it finds no board. None is left behind, since whoever pushes one has yet to stop. */
    private static void search(WorkDeque<Board> boards, PCounter solutions) {
        for (Board board = next(boards); board != null; board = next(boards)) {
            if (board.columns() == ALL_COLUMNS) {
                solutions.weakIncrement();
            }
            int free = ALL_COLUMNS & ~(board.columns() | board.left() | board.right());
            for (; free != 0; free &= free - 1) {
                int queen = Integer.lowestOneBit(free);
                boards.push(
                        new Board(board.columns() | queen, (board.left() | queen) << 1, (board.right() | queen) >> 1));
            }
        }
    }

    private static @Nullable Board next(WorkDeque<Board> boards) {
        Board own = boards.pop();
        return own != null ? own : boards.steal();
    }
}
