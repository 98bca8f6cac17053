package io.mdt.jmh.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Names the machine, since ratios depend on the processor more than on anything else. */
public final class Host {
    private Host() {}

    /** Returns the processor, the number of CPUs, the system and the JDK. */
    public static String describe() {
        return processor() + ", " + Runtime.getRuntime().availableProcessors() + " CPUs, "
                + System.getProperty("os.name") + ", JDK " + System.getProperty("java.version");
    }

    /** A virtual machine's model name may be just "AMD EPYC", and then only the family tells the generation. */
    static Optional<String> processorIn(List<String> cpuInfo) {
        String family = valueIn(cpuInfo, "cpu family")
                .map(number -> " (family " + number + ")")
                .orElse("");
        return valueIn(cpuInfo, "model name").map(name -> name + family);
    }

    private static String processor() {
        String architecture = System.getProperty("os.arch");
        try {
            if (System.getProperty("os.name").startsWith("Mac")) {
                Process sysctl = new ProcessBuilder("sysctl", "-n", "machdep.cpu.brand_string").start();
                return new String(sysctl.getInputStream().readAllBytes(), UTF_8).strip();
            }
            return processorIn(Files.readAllLines(Path.of("/proc/cpuinfo"))).orElse(architecture);
        } catch (IOException notUnix) {
            return System.getenv().getOrDefault("PROCESSOR_IDENTIFIER", architecture);
        }
    }

    private static Optional<String> valueIn(List<String> cpuInfo, String name) {
        return cpuInfo.stream()
                .filter(line -> line.startsWith(name))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst();
    }
}
