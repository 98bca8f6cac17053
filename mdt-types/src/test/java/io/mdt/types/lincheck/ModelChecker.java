package io.mdt.types.lincheck;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import io.mdt.core.internal.Backoff;
import io.mdt.core.internal.WeakTimer;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.jvm.agent.LincheckInstrumentation;

/**
 * Has Lincheck run scripts under many interleavings, those with the fewest thread switches first. It fails, and prints
 * the interleaving, if a run hangs or has results that no order of the calls explains.
 *
 * <p>Lincheck wants a pair of classes for each thing it checks. Here one pair serves all: a run's first call tells
 * them what to be.
 */
public final class ModelChecker {
    /** The tag that sends a test to the JVM that Lincheck may instrument. */
    static final String TAG = "lincheck";

    private static final int INTERLEAVINGS_PER_SCRIPT = Integer.getInteger("lincheck.interleavings", 60);
    private static final Method START = method("start", Check.class);
    private static final Method CALL = method("call", int.class, Object.class);

    private ModelChecker() {}

    /**
     * An object under test, or its sequential specification. The former must be held in fields of a class: Lincheck
     * cannot see what a lambda captures, takes it for one thread's own, and never switches threads in it.
     */
    public interface Callee<C> {
        Object call(int player, C call);
    }

    /** What to compare with what. Each run starts from new callees. */
    public interface Check<C> {
        Callee<C> newActual();

        Callee<C> newExpected();
    }

    static <C> void run(Check<C> check, List<Script<C>> scripts) {
        run(check, scripts, 1);
    }

    /** Runs each script under {@code effort} times as many interleavings as usual. */
    static <C> void run(Check<C> check, List<Script<C>> scripts, int effort) {
        ModelCheckingOptions options = new ModelCheckingOptions()
                .iterations(0) // No scenarios of Lincheck's own making.
                .invocationsPerIteration(effort * INTERLEAVINGS_PER_SCRIPT)
                .minimizeFailedScenario(false)
                .sequentialSpecification(Expected.class)
                // A pause touches no memory, and its long loop would be taken for a livelock.
                .addGuarantee(forClasses(Backoff.class.getName()).allMethods().ignore())
                // The JDK's map is trusted, and a walk through its table would take most of the interleavings.
                .addGuarantee(forClasses(ConcurrentHashMap.class.getName())
                        .allMethods()
                        .treatAsAtomic())
                // The timer outlives a run, so what a call does in it differs from one run to the next.
                .addGuarantee(forClasses(WeakTimer.class.getName()).allMethods().ignore())
                // Switching threads in the tests' own bookkeeping would only use up interleavings.
                .addGuarantee(forClasses(Ledger.class.getName(), ModelChecker.class.getName())
                        .allMethods()
                        .ignore());
        scripts.forEach(script -> options.addCustomScenario(scenario(check, script)));
        options.check(Actual.class);
    }

    private static ExecutionScenario scenario(Check<?> check, Script<?> script) {
        IntUnaryOperator inTurns = index -> index % Script.PLAYERS;
        List<Actor> before = new ArrayList<>();
        before.add(new Actor(START, List.of(check)));
        before.addAll(actors(script.before(), inTurns));
        List<List<Actor>> race = new ArrayList<>();
        race.add(actors(script.first(), index -> 0));
        race.add(actors(script.second(), index -> 1));
        if (!script.onlooker().isEmpty()) {
            race.add(actors(script.onlooker(), index -> Script.PLAYERS));
        }
        return new ExecutionScenario(before, race, actors(script.after(), inTurns), null);
    }

    private static List<Actor> actors(List<?> calls, IntUnaryOperator playerOf) {
        return IntStream.range(0, calls.size())
                .mapToObj(index -> new Actor(CALL, List.of(playerOf.applyAsInt(index), calls.get(index))))
                .toList();
    }

    private static Method method(String name, Class<?>... parameters) {
        try {
            return Actual.class.getMethod(name, parameters);
        } catch (NoSuchMethodException missing) {
            throw new LinkageError(name, missing);
        }
    }

    /**
     * Lincheck switches threads only in classes that it has instrumented, and it finds those by following constructors
     * and static calls from {@link Actual}. That misses whatever is reached through an argument, such as a check.
     */
    private static void instrumentLoadedClasses() {
        LincheckInstrumentation lincheck = LincheckInstrumentation.INSTANCE;
        if (lincheck.getInstrumentedClasses().contains(Script.class.getName())) {
            return;
        }
        List<Class<?>> ours = new ArrayList<>();
        for (Class<?> loaded : lincheck.getInstrumentation().getAllLoadedClasses()) {
            String name = loaded.getName();
            if (name.startsWith("io.mdt.")
                    && !loaded.isHidden()
                    && lincheck.getInstrumentedClasses().add(name)) {
                ours.add(loaded);
            }
        }
        // In one batch, because each redefinition stops the JVM. Then the superclasses that come from the JDK.
        lincheck.retransformClasses(ours);
        ours.stream()
                .map(Class::getSuperclass)
                .filter(Objects::nonNull)
                .forEach(lincheck::ensureClassHierarchyIsTransformed);
    }

    /** What Lincheck runs on several threads. */
    public static final class Actual<C> {
        private Callee<C> callee;

        public Actual() {
            instrumentLoadedClasses();
        }

        public void start(Check<C> check) {
            callee = check.newActual();
        }

        public Object call(int player, C call) {
            return callee.call(player, call);
        }
    }

    /** What Lincheck runs one call at a time, to explain the results. */
    public static final class Expected<C> {
        private Callee<C> callee;

        public void start(Check<C> check) {
            callee = check.newExpected();
        }

        public Object call(int player, C call) {
            return callee.call(player, call);
        }
    }
}
