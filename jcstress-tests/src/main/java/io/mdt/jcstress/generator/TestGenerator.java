package io.mdt.jcstress.generator;

import static java.util.stream.Collectors.joining;

import io.mdt.jcstress.broken.BrokenTwin;
import io.mdt.jcstress.everytype.Needs;
import io.mdt.jcstress.everytype.Scenario;
import io.mdt.jcstress.everytype.Skips;
import io.mdt.jcstress.subject.DataType;
import io.mdt.jcstress.subject.Feature;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;

/**
 * Writes the source of a test for each scenario on each data type, and for each broken twin.
 *
 * <p>jcstress inherits outcomes but not actors, so a test is a subclass that names its subject and forwards each actor.
 */
public final class TestGenerator {
    private static final String TEST = """
            package %1$s;

            @org.openjdk.jcstress.annotations.JCStressTest
            @org.openjdk.jcstress.annotations.State
            public class %2$s extends %3$s {
                public %2$s() {
                    super(%4$s.%5$s.%7$s());
                }
            %6$s}
            """;
    private static final String FORWARDER = """

                @%1$s
                @Override
                public void %2$s(%3$s) {
                    super.%2$s(%4$s);
                }
            """;

    private TestGenerator() {}

    /** Replaces the files in the directory that the only argument names. */
    public static void main(String[] args) throws IOException {
        Path directory = Files.createDirectories(Path.of(args[0]));
        deleteTests(directory);
        for (Class<?> scenario : Scenario.class.getPermittedSubclasses()) {
            for (DataType type : DataType.values()) {
                if (fits(scenario, type) && !skips(scenario, type)) {
                    writeTest(directory, scenario.getPackageName(), scenario, type);
                }
            }
        }
        for (BrokenTwin twin : BrokenTwin.values()) {
            writeTest(directory, BrokenTwin.class.getPackageName(), twin.caughtBy(), twin);
        }
    }

    private static boolean fits(Class<?> scenario, DataType type) {
        return needs(scenario).stream().allMatch(type::has);
    }

    private static List<Feature> needs(Class<?> scenario) {
        Needs needs = scenario.getAnnotation(Needs.class);
        return needs == null ? List.of() : List.of(needs.value());
    }

    private static boolean skips(Class<?> scenario, DataType type) {
        Skips skips = scenario.getAnnotation(Skips.class);
        return skips != null && Arrays.asList(skips.value()).contains(type);
    }

    private static void deleteTests(Path directory) throws IOException {
        try (DirectoryStream<Path> tests = Files.newDirectoryStream(directory, "*.java")) {
            for (Path test : tests) {
                Files.delete(test);
            }
        }
    }

    private static void writeTest(Path directory, String packageName, Class<?> scenario, Enum<?> subject)
            throws IOException {
        String name = scenario.getSimpleName() + "_" + subject.name();
        String source = TEST.formatted(
                packageName,
                name,
                scenario.getName(),
                subject.getDeclaringClass().getName(),
                subject.name(),
                forwarders(scenario),
                subject instanceof DataType && needs(scenario).contains(Feature.SHARED_VIEWS)
                        ? "createShared"
                        : "create");
        Files.writeString(directory.resolve(name + ".java"), source);
    }

    private static String forwarders(Class<?> scenario) {
        return Arrays.stream(scenario.getDeclaredMethods())
                .filter(method -> method.isAnnotationPresent(Actor.class) || method.isAnnotationPresent(Arbiter.class))
                .sorted(Comparator.comparing(Method::getName))
                .map(TestGenerator::forwarder)
                .collect(joining());
    }

    private static String forwarder(Method method) {
        Class<?> role = method.isAnnotationPresent(Actor.class) ? Actor.class : Arbiter.class;
        boolean hasResult = method.getParameterCount() > 0;
        String parameter = hasResult ? method.getParameterTypes()[0].getName() + " result" : "";
        return FORWARDER.formatted(role.getName(), method.getName(), parameter, hasResult ? "result" : "");
    }
}
