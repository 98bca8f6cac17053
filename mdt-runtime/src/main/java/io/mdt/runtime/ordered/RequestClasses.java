package io.mdt.runtime.ordered;

import static io.mdt.core.internal.Arguments.requirePositive;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The kinds of request in a log, and which of them conflict. Two requests conflict if their order can change a reply or
 * the state. It is immutable.
 *
 * @param <C> the type that names a class, usually an enum
 */
public final class RequestClasses<C> {
    private final Map<C, Integer> indexes = new LinkedHashMap<>();
    private final List<C> names;
    private final BitSet[] conflicts;
    private final int[] weights;

    private RequestClasses(Builder<C> builder) {
        this.names = List.copyOf(builder.sequential.keySet());
        this.conflicts = new BitSet[names.size()];
        this.weights = new int[names.size()];
        for (int index = 0; index < names.size(); index++) {
            C name = names.get(index);
            indexes.put(name, index);
            conflicts[index] = new BitSet();
            conflicts[index].set(index, builder.sequential.getOrDefault(name, false));
            weights[index] = 1;
        }
        builder.weights.forEach((name, weight) -> weights[indexOf(name)] = weight);
        builder.conflicts.forEach(pair -> addConflict(indexOf(pair.get(0)), indexOf(pair.get(1))));
    }

    /** Returns a builder with no classes. */
    public static <C> Builder<C> builder() {
        return new Builder<>();
    }

    private void addConflict(int first, int second) {
        if (first == second && !conflict(first, first)) {
            throw new IllegalArgumentException(
                    nameOf(first) + " conflicts with itself, so it must be declared sequential (rule 2)");
        }
        conflicts[first].set(second);
        conflicts[second].set(first);
    }

    int count() {
        return names.size();
    }

    int indexOf(C requestClass) {
        Integer index = indexes.get(requireNonNull(requestClass, "requestClass"));
        if (index == null) {
            throw new IllegalArgumentException("unknown request class: " + requestClass);
        }
        return index;
    }

    C nameOf(int index) {
        return names.get(index);
    }

    boolean conflict(int first, int second) {
        return conflicts[first].get(second);
    }

    /** Returns the other classes that conflict with this one. */
    int[] rivalsOf(int index) {
        return conflicts[index].stream().filter(other -> other != index).toArray();
    }

    int weightOf(int index) {
        return weights[index];
    }

    @Override
    public String toString() {
        return "RequestClasses" + names;
    }

    /**
     * Declares classes and conflicts, in any order.
     *
     * @param <C> the type that names a class
     */
    public static final class Builder<C> {
        private final Map<C, Boolean> sequential = new LinkedHashMap<>();
        private final List<List<C>> conflicts = new ArrayList<>();
        private final Map<C, Integer> weights = new LinkedHashMap<>();

        private Builder() {}

        /**
         * Declares a class whose requests do not conflict with each other: reads, or updates that commute.
         *
         * @throws IllegalArgumentException if it is already declared
         */
        public Builder<C> concurrent(C requestClass) {
            return declare(requestClass, false);
        }

        /**
         * Declares a class whose requests conflict with each other.
         *
         * @throws IllegalArgumentException if it is already declared
         */
        public Builder<C> sequential(C requestClass) {
            return declare(requestClass, true);
        }

        /** Declares that each request of one class conflicts with each of the other. */
        public Builder<C> conflict(C first, C second) {
            conflicts.add(List.of(requireNonNull(first, "first"), requireNonNull(second, "second")));
            return this;
        }

        /**
         * Says how much of the load a class is, relative to the others. The default is one. It guides the mapping of
         * classes to workers, and changes no result.
         *
         * @throws IllegalArgumentException if {@code weight} is not positive
         */
        public Builder<C> weight(C requestClass, int weight) {
            weights.put(requireNonNull(requestClass, "requestClass"), requirePositive(weight, "weight"));
            return this;
        }

        /**
         * Returns the classes.
         *
         * @throws IllegalArgumentException if there are none, a conflict or a weight names an undeclared class, or a
         *     concurrent class conflicts with itself
         */
        public RequestClasses<C> build() {
            if (sequential.isEmpty()) {
                throw new IllegalArgumentException("at least one request class must be declared");
            }
            return new RequestClasses<>(this);
        }

        private Builder<C> declare(C requestClass, boolean isSequential) {
            if (sequential.putIfAbsent(requireNonNull(requestClass, "requestClass"), isSequential) != null) {
                throw new IllegalArgumentException("request class is declared twice: " + requestClass);
            }
            return this;
        }
    }
}
