package io.mdt.runtime.ordered;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** The five rules under which a mapping of classes to workers keeps all conflicting requests in order. */
final class MappingRules {
    private MappingRules() {}

    /** Returns the assignments by class index, or throws an exception that names the rule which they break. */
    static <C> List<Assignment> check(RequestClasses<C> classes, Map<C, Assignment> mapping, int workers) {
        mapping.keySet().forEach(classes::indexOf);
        List<Assignment> assignments = new ArrayList<>();
        for (int index = 0; index < classes.count(); index++) {
            C name = classes.nameOf(index);
            Assignment assignment = mapping.getOrDefault(name, Assignment.concurrentOn());
            checkClass(name, assignment, classes.conflict(index, index), workers);
            assignments.add(assignment);
        }
        for (int index = 0; index < classes.count(); index++) {
            for (int rival : classes.rivalsOf(index)) {
                checkConflict(
                        classes.nameOf(index), assignments.get(index), classes.nameOf(rival), assignments.get(rival));
            }
        }
        return assignments;
    }

    private static void checkClass(Object name, Assignment assignment, boolean conflictsWithItself, int workers) {
        for (int worker : assignment.workers()) {
            if (worker < 0 || worker >= workers) {
                throw new IllegalArgumentException(
                        "mapping gives " + name + " worker " + worker + ", but the workers are 0 to " + (workers - 1));
            }
        }
        if (assignment.workers().isEmpty()) {
            throw broken(1, "every class needs a worker, and " + name + " has none");
        }
        if (conflictsWithItself && !assignment.sequential()) {
            throw broken(2, name + " conflicts with itself, so it must be sequential");
        }
    }

    /**
     * Checks rules 3 to 5 for two classes that conflict. Rule 4 is checked in one direction only, so the caller passes
     * each pair in both orders.
     */
    private static void checkConflict(Object name, Assignment own, Object rivalName, Assignment rival) {
        String conflict = name + " conflicts with " + rivalName;
        if (!own.sequential() && !rival.sequential() && !own.workers().equals(rival.workers())) {
            throw broken(3, conflict + ", so one must be sequential, or both must alternate on the same workers");
        }
        if (own.sequential() && !rival.sequential() && !own.workers().containsAll(rival.workers())) {
            throw broken(4, conflict + ", which is concurrent, so it must have all of its workers " + rival.workers());
        }
        if (own.sequential() && rival.sequential() && Collections.disjoint(own.workers(), rival.workers())) {
            throw broken(5, conflict + " and both are sequential, so they must have a worker in common");
        }
    }

    private static IllegalArgumentException broken(int rule, String reason) {
        return new IllegalArgumentException("mapping breaks rule " + rule + ": " + reason);
    }
}
