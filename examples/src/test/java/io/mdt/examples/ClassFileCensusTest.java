package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.examples.ClassFileCensus.Totals;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ClassFileCensusTest {
    private static Totals expected;

    /** Reads through the module system, so that this pass shares no code and no mistake with the example. */
    @BeforeAll
    static void countOnOneThread() throws IOException {
        long bytes = 0;
        List<String> names = new ArrayList<>();
        NavigableSet<String> packages = new TreeSet<>();
        for (ModuleReference module : ModuleFinder.ofSystem().findAll()) {
            try (ModuleReader reader = module.open()) {
                for (String file :
                        reader.list().filter(name -> name.endsWith(".class")).toList()) {
                    bytes += sizeOf(reader, file);
                    int lastSlash = file.lastIndexOf('/');
                    names.add(file.substring(lastSlash + 1));
                    if (lastSlash >= 0) {
                        packages.add(file.substring(0, lastSlash).replace('/', '.'));
                    }
                }
            }
        }
        expected = new Totals(bytes, names.stream().sorted().toList(), packages);
    }

    @Test
    void workersFindWhatOneThreadFinds() throws Exception {
        Totals totals = ClassFileCensus.ofRunningJdk();

        assertThat(totals.bytes()).isEqualTo(expected.bytes());
        assertThat(totals.names().stream().sorted().toList())
                .contains("Object.class")
                .isEqualTo(expected.names());
        assertThat(List.copyOf(totals.packages())).contains("java.lang").containsExactlyElementsOf(expected.packages());
    }

    @Test
    void programPrintsTheTotals() throws Exception {
        assertThat(Console.linesPrintedBy(ClassFileCensus::main))
                .singleElement()
                .asString()
                .contains("%,d class files".formatted(expected.names().size()))
                .contains("%,d bytes".formatted(expected.bytes()))
                .contains("%,d packages".formatted(expected.packages().size()));
    }

    private static long sizeOf(ModuleReader reader, String file) throws IOException {
        try (InputStream content = reader.open(file).orElseThrow()) {
            return content.readAllBytes().length;
        }
    }
}
