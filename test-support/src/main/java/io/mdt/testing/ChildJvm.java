package io.mdt.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A program that runs beside a test, which talks to it in lines, and may pause or kill it. */
public final class ChildJvm implements AutoCloseable {
    private final Process process;
    private final BufferedReader output;

    private ChildJvm(Process process) {
        this.process = process;
        this.output = process.inputReader(UTF_8);
    }

    /** Starts a program. The flags come after those that make a JVM start quickly. */
    public static ChildJvm start(Class<?> program, List<String> flags, String... arguments) throws IOException {
        List<String> allFlags = new ArrayList<>(
                List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "--enable-native-access=ALL-UNNAMED"));
        allFlags.addAll(flags);
        List<String> command = OwnJvm.command(program, allFlags.toArray(String[]::new));
        command.addAll(List.of(arguments));
        return new ChildJvm(
                new ProcessBuilder(command).redirectErrorStream(true).start());
    }

    public void send(String line) throws IOException {
        process.getOutputStream().write((line + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    /** Reads up to a line that starts with {@code prefix}, and returns the rest of it. It fails if the program ends. */
    public String await(String prefix) throws IOException {
        List<String> skipped = new ArrayList<>();
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.startsWith(prefix)) {
                return line.substring(prefix.length()).strip();
            }
            skipped.add(line);
        }
        throw new AssertionError("ended before \"" + prefix + "\", after:\n" + String.join("\n", skipped));
    }

    /** Returns the remaining lines, once the program has ended. */
    public List<String> awaitEnd() {
        List<String> lines = output.lines().toList();
        process.onExit().join();
        return lines;
    }

    public void pause() throws IOException, InterruptedException {
        signal("STOP");
    }

    public void resume() throws IOException, InterruptedException {
        signal("CONT");
    }

    /** Kills it without warning, and waits until it is gone. */
    public void kill() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    @Override
    public void close() {
        kill();
        process.destroy();
    }

    private void signal(String name) throws IOException, InterruptedException {
        OwnJvm.run(List.of("sh", "-c", "kill -" + name + " " + process.pid()));
    }
}
