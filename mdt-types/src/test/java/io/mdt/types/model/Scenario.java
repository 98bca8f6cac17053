package io.mdt.types.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/**
 * One random sequence of operations, applied to an object and to the {@link Model}, and compared at every step. This
 * class has the operations of the life cycle, and a subclass adds those of its type.
 *
 * <p>Chance decides everything: the policy, the number of views, and how often each operation comes. Runs that are
 * short of some operation reach states that an even mix would not, such as a view that stays stale for long.
 *
 * @param <S> the type of the model's states
 * @param <V> the type of the object's views
 */
abstract class Scenario<S, V extends LocalView> {
    /** The seed from which jqwik derives each scenario's source of randomness. */
    static final String SEED = "2018";

    static final int MAX_VIEWS = 4;

    final Random random;
    final MergePolicy policy;
    final Model<S> model;

    private final List<Operation> lottery = new ArrayList<>();
    private final List<Actor> actors = new ArrayList<>();
    private final List<String> history = new ArrayList<>();
    private Actor lastClosed;

    /** Half of all scenarios merge manually, and the others by a count of at most {@code maxInterval}. */
    Scenario(Random random, int maxInterval, S initial) {
        this.random = random;
        this.policy = random.nextBoolean() ? MergePolicy.manual() : MergePolicy.every(1 + random.nextInt(maxInterval));
        this.model = new Model<>(initial, policy);
    }

    /** Opens a view of the object under test. */
    abstract V newView();

    /** Merges all views of the object under test. */
    abstract void mergeAll();

    /** Adds the operations of the type, by calls of {@link #define}. */
    abstract void defineOperations();

    /** Compares the weak and strong reads of one view with the model's. */
    abstract void checkReads(Actor actor);

    /** Compares the exact reads with the model's. */
    abstract void checkExactReads();

    /** Prepares the state from which the random steps begin. */
    void start(Actor actor) {}

    /** Makes the last checks, once every view is merged. */
    void finish(Actor actor) {}

    /** Adds an operation, whose chance is about in proportion to {@code weight}. */
    final void define(int weight, String name, Consumer<Actor> action) {
        int tickets = weight * pick(List.of(1, 4, 4, 12));
        lottery.addAll(Collections.nCopies(tickets, new Operation(name, action)));
    }

    /** Returns an operation that repeats {@code action} up to {@code maxTimes} times, with no checks between. */
    final Consumer<Actor> burst(int maxTimes, Consumer<Actor> action) {
        return actor -> {
            for (int times = 1 + random.nextInt(maxTimes); times > 0; times--) {
                action.accept(actor);
            }
        };
    }

    final <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    final void run(int steps) {
        defineLifeCycle();
        defineOperations();
        for (int views = random.nextInt(2, MAX_VIEWS + 1); views > 0; views--) {
            actors.add(new Actor());
        }
        // A read may build an index or sort a batch, so some runs must leave long stretches unread.
        double readChance = pick(List.of(1.0, 1.0, 0.1));
        try {
            start(pick(actors));
            for (int step = 0; step < steps; step++) {
                perform(pick(lottery), pick(actors));
                checkViews(readChance);
            }
            checkExactReads();
            checkViews(1.0);
            finish(pick(actors));
        } catch (AssertionError | RuntimeException failure) {
            throw new AssertionError("Under " + policy + " after " + history + ": " + failure.getMessage(), failure);
        }
    }

    private void defineLifeCycle() {
        define(3, "pull", this::pull);
        define(3, "merge", actor -> {
            actor.view.merge();
            actor.expected.merge();
        });
        define(2, "mergeAll", actor -> {
            mergeAll();
            model.mergeAll();
        });
        define(1, "closeAndReopen", this::closeAndReopen);
        define(1, "exactReads", actor -> checkExactReads());
    }

    final void pull(Actor actor) {
        actor.view.pull();
        actor.expected.pull();
    }

    private void closeAndReopen(Actor actor) {
        actor.view.close();
        actor.expected.close();
        assertThatIllegalStateException().isThrownBy(actor.view::pull);
        assertThatIllegalStateException().isThrownBy(actor.view::merge);
        if (lastClosed != null) {
            lastClosed.view.close(); // A second close does nothing, however stale the view has become.
            check(lastClosed, 1.0);
        }
        lastClosed = actor;
        actors.set(actors.indexOf(actor), new Actor());
    }

    private void perform(Operation operation, Actor actor) {
        history.add(actors.indexOf(actor) + "." + operation.name);
        operation.action.accept(actor);
    }

    private void checkViews(double readChance) {
        actors.forEach(actor -> check(actor, readChance));
    }

    private void check(Actor actor, double readChance) {
        assertThat(actor.view.hasPending()).as("hasPending").isEqualTo(actor.expected.hasPending());
        if (random.nextDouble() < readChance) {
            checkReads(actor);
        }
    }

    /** A view of the object, and its counterpart in the model. */
    final class Actor {
        final V view = newView();
        final Model<S>.View expected = model.newView();
    }

    private final class Operation {
        final String name;
        final Consumer<Actor> action;

        Operation(String name, Consumer<Actor> action) {
            this.name = name;
            this.action = action;
        }
    }
}
