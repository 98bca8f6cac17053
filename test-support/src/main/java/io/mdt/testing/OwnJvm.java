package io.mdt.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a test's program in a JVM of its own, for the cases that need other flags, or a process to kill. */
public final class OwnJvm {
    private OwnJvm() {}

    /** Returns the command that runs a program with the caller's class path. Its arguments can be added to it. */
    public static List<String> command(Class<?> program, String... flags) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(flags));
        command.addAll(List.of("-ea", "-cp", System.getProperty("java.class.path"), program.getName()));
        return command;
    }

    /** Returns what the program printed, and fails unless it ended normally. */
    public static String run(Class<?> program, String... flags) throws IOException, InterruptedException {
        return run(command(program, flags));
    }

    /** Returns what the command printed, and fails unless it ended normally. */
    public static String run(List<String> command) throws IOException, InterruptedException {
        Path log = Files.createTempFile("mdt-test", ".log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            int status = process.waitFor();
            String output = Files.readString(log, UTF_8);
            if (status != 0) {
                throw new AssertionError("exit status " + status + " after:" + System.lineSeparator() + output);
            }
            return output;
        } finally {
            process.destroyForcibly();
            Files.delete(log);
        }
    }
}
