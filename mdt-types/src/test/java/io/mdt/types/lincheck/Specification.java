package io.mdt.types.lincheck;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.LocalView;
import io.mdt.core.Mergeable;
import io.mdt.types.lincheck.ModelChecker.Callee;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * A type's calls, each beside what it does to a plain immutable state. {@link #check()} races every call against every
 * other and against itself, and demands that each takes effect at one instant between its start and its end.
 *
 * @param <T> the type of the object
 * @param <V> the type of its views
 * @param <S> the type of the states
 */
final class Specification<T extends Mergeable<V>, V extends LocalView, S>
        implements ModelChecker.Check<Specification.Call<T, V, S>> {
    private static final long SEED = 2018;
    /** Races that are picked for their risk are few, so each can have more interleavings. */
    private static final int EFFORT_PER_PICKED_RACE = 3;

    private final Supplier<T> create;
    private final S initial;
    private final List<Call<T, V, S>> racing = new ArrayList<>();
    private final List<Call<T, V, S>> updates = new ArrayList<>();
    private final List<Call<T, V, S>> audits = new ArrayList<>();
    private final List<Script<Call<T, V, S>>> pickedRaces = new ArrayList<>();

    Specification(Supplier<T> create, S initial) {
        this.create = create;
        this.initial = initial;
    }

    /** Adds an update that has a result. Both {@code result} and {@code effect} take the state before the call. */
    Specification<T, V, S> update(
            String name, BiFunction<T, V, ?> action, Function<S, ?> result, UnaryOperator<S> effect) {
        Call<T, V, S> call = new Call<>(name, player -> action.apply(player.object, player.view), result, effect);
        racing.add(call);
        updates.add(call);
        return this;
    }

    /** Adds an update that has no result. */
    Specification<T, V, S> update(String name, BiConsumer<T, V> action, UnaryOperator<S> effect) {
        BiFunction<T, V, ?> withoutResult = (object, view) -> {
            action.accept(object, view);
            return null;
        };
        return update(name, withoutResult, state -> null, effect);
    }

    /** Adds a read that is made both in races and after them. */
    Specification<T, V, S> read(String name, Function<T, ?> action, Function<S, ?> result) {
        audit(name, action, result);
        racing.add(audits.get(audits.size() - 1));
        return this;
    }

    /** Adds a read that is made only after races, because it is not atomic. */
    Specification<T, V, S> audit(String name, Function<T, ?> action, Function<S, ?> result) {
        audits.add(new Call<>(name, player -> action.apply(player.object), result, state -> state));
        return this;
    }

    /** Adds both merges. The state must then stand for all accepted updates, pending or not: no merge alters it. */
    Specification<T, V, S> withMerges() {
        racing.add(Call.neutral("merge()", Player::merge));
        racing.add(Call.neutral("mergeAll()", Player::mergeAll));
        return this;
    }

    /** Picks a race by the names of its calls, which are those of a {@link Script}. The audits follow it. */
    Specification<T, V, S> race(List<String> before, List<String> first, List<String> second) {
        return race(before, first, second, List.of());
    }

    /** Picks a race in which a third thread reads. */
    Specification<T, V, S> race(List<String> before, List<String> first, List<String> second, List<String> onlooker) {
        pickedRaces.add(new Script<>(named(before), named(first), named(second), named(onlooker), audits));
        return this;
    }

    /** Runs the picked races alone, for calls that are atomic only in some states or too slow to race in all pairs. */
    void checkPickedRaces() {
        checkPickedRaces(EFFORT_PER_PICKED_RACE);
    }

    /** Does {@link #checkPickedRaces()} under {@code effort} times as many interleavings as a script usually has. */
    void checkPickedRaces(int effort) {
        assertThat(pickedRaces).isNotEmpty();
        ModelChecker.run(this, pickedRaces, effort);
    }

    void check() {
        Random random = new Random(SEED);
        List<Script<Call<T, V, S>>> scripts = new ArrayList<>();
        for (int index = 0; index < racing.size(); index++) {
            Call<T, V, S> first = racing.get(index);
            for (Call<T, V, S> second : racing.subList(index, racing.size())) {
                List<Call<T, V, S>> before = List.of(pick(updates, random), pick(updates, random));
                scripts.add(new Script<>(before, List.of(first, pick(racing, random)), List.of(second), audits));
            }
        }
        ModelChecker.run(this, scripts);
    }

    private List<Call<T, V, S>> named(List<String> names) {
        Map<String, Call<T, V, S>> byName = racing.stream().collect(toMap(Call::name, call -> call));
        return names.stream()
                .map(name -> requireNonNull(byName.get(name), name))
                .toList();
    }

    private static <C> C pick(List<C> calls, Random random) {
        return calls.get(random.nextInt(calls.size()));
    }

    @Override
    public Callee<Call<T, V, S>> newActual() {
        return new Players<>(create.get());
    }

    @Override
    public Callee<Call<T, V, S>> newExpected() {
        AtomicReference<S> state = new AtomicReference<>(initial);
        return (player, call) -> call.result().apply(state.getAndUpdate(call.effect()));
    }

    record Call<T extends Mergeable<V>, V extends LocalView, S>(
            String name, Function<Player<T, V>, ?> action, Function<S, ?> result, UnaryOperator<S> effect) {
        static <T extends Mergeable<V>, V extends LocalView, S> Call<T, V, S> neutral(
                String name, Consumer<Player<T, V>> action) {
            Function<Player<T, V>, ?> withoutResult = player -> {
                action.accept(player);
                return null;
            };
            return new Call<>(name, withoutResult, state -> null, state -> state);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private static final class Players<T extends Mergeable<V>, V extends LocalView, S>
            implements Callee<Call<T, V, S>> {
        private final Player<T, V> first;
        private final Player<T, V> second;

        Players(T object) {
            this.first = new Player<>(object);
            this.second = new Player<>(object);
        }

        @Override
        public Object call(int player, Call<T, V, S> call) {
            return call.action().apply(player == 0 ? first : second);
        }
    }

    static final class Player<T extends Mergeable<V>, V extends LocalView> {
        private final T object;
        private final V view;

        Player(T object) {
            this.object = object;
            this.view = object.newView();
        }

        void merge() {
            view.merge();
        }

        void mergeAll() {
            object.mergeAll();
        }
    }
}
