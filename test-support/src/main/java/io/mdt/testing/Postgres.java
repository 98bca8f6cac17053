package io.mdt.testing;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A PostgreSQL server of the caller's own, on loopback and in a temporary folder. The caller brings the driver. */
public final class Postgres implements AutoCloseable {
    public static final String MISSING =
            "PostgreSQL's programs are not installed (on Debian: apt-get install postgresql)";

    /** Where this variable is set, as in CI, missing programs are a failure and no reason to skip. */
    private static final String REQUIRED = "MDT_REQUIRE_POSTGRES";

    private static final Optional<Path> PROGRAMS = findPrograms();
    /** The server refuses to run as root. */
    private static final boolean IS_ROOT = "root".equals(System.getProperty("user.name"));

    private static final long PATIENCE_NANOS = MINUTES.toNanos(2);

    public final int port = Loopback.freePort();

    private final Path folder;
    private final Thread closeAtExit = new Thread(this::stopAndDelete);
    private volatile @Nullable Process server;

    private Postgres() throws IOException {
        folder = Files.createTempDirectory("mdt-postgres");
        Runtime.getRuntime().addShutdownHook(closeAtExit);
        if (IS_ROOT) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
        }
    }

    public static boolean isInstalled() {
        if (PROGRAMS.isEmpty() && System.getenv(REQUIRED) != null) {
            throw new IllegalStateException(MISSING + ", and " + REQUIRED + " is set");
        }
        return PROGRAMS.isPresent();
    }

    /** Starts an empty server, whose user {@code mdt} needs no password. */
    public static Postgres create() throws IOException, InterruptedException {
        Postgres postgres = new Postgres();
        OwnJvm.run(postgres.command(
                "initdb", "--no-sync", "--auth=trust", "--encoding=UTF8", "--locale=C", "--username=mdt"));
        postgres.start();
        return postgres;
    }

    /** Starts a standby that streams from this server. */
    public Postgres createStandby() throws IOException, InterruptedException {
        Postgres standby = new Postgres();
        OwnJvm.run(standby.command(
                "pg_basebackup",
                "--no-sync",
                "--checkpoint=fast",
                "--write-recovery-conf",
                "--host=" + Loopback.HOST,
                "--port=" + port,
                "--username=mdt"));
        standby.start();
        return standby;
    }

    public String url() {
        return url("postgres");
    }

    public String url(String database) {
        return "jdbc:postgresql://" + Loopback.HOST + ":" + port + "/" + database + "?user=mdt&sslmode=disable";
    }

    public void execute(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url());
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Starts it again after {@link #kill()}, and returns once it takes connections. */
    public void start() throws IOException, InterruptedException {
        Path log = folder.resolve("log");
        List<String> command =
                command("postgres", "-p", "" + port, "-h", Loopback.HOST, "-c", "unix_socket_directories=");
        Process started = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        server = started;
        for (long start = System.nanoTime(); ; MILLISECONDS.sleep(20)) {
            try {
                execute("SELECT 1");
                return;
            } catch (SQLException notYet) {
                if (!started.isAlive() || System.nanoTime() - start > PATIENCE_NANOS) {
                    throw new IOException("PostgreSQL did not start:\n" + Files.readString(log), notYet);
                }
            }
        }
    }

    /** Kills all its processes without warning. */
    public void kill() throws IOException, InterruptedException {
        Process running = server;
        if (running == null || !running.isAlive()) {
            return;
        }
        // Stopped, it starts no process that the list would miss.
        OwnJvm.run(List.of("sh", "-c", "kill -STOP " + running.pid()));
        List<ProcessHandle> children = running.descendants().toList();
        children.forEach(ProcessHandle::destroyForcibly);
        running.destroyForcibly().waitFor();
        // Where nobody reaps orphans they stay as zombies, which have no command.
        while (children.stream()
                .anyMatch(child -> child.isAlive() && child.info().command().isPresent())) {
            MILLISECONDS.sleep(5);
        }
    }

    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(closeAtExit);
        stopAndDelete();
    }

    private void stopAndDelete() {
        try {
            Process running = server;
            if (running != null && running.isAlive()) {
                // That is its immediate shutdown, which still frees its shared memory.
                OwnJvm.run(List.of("sh", "-c", "kill -QUIT " + running.pid()));
                running.waitFor();
            }
            Folders.delete(folder);
        } catch (IOException | InterruptedException failure) {
            throw new IllegalStateException("could not clean up " + folder, failure);
        }
    }

    private List<String> command(String program, String... arguments) {
        List<String> command = new ArrayList<>();
        if (IS_ROOT) {
            command.addAll(List.of(
                    "setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups", "env", "-C", folder.toString()));
        }
        command.add(PROGRAMS.orElseThrow(() -> new IllegalStateException(MISSING))
                .resolve(program)
                .toString());
        command.addAll(List.of("-D", folder.resolve("data").toString()));
        command.addAll(List.of(arguments));
        return command;
    }

    /** Debian keeps them off the path. */
    private static Optional<Path> findPrograms() {
        File[] debian = requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
        Stream<Path> onPath = Stream.of(
                        requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator))
                .map(Path::of);
        return Stream.concat(
                        onPath,
                        Stream.of(debian)
                                .sorted(Comparator.reverseOrder())
                                .map(version -> version.toPath().resolve("bin")))
                .filter(directory -> Stream.of("initdb", "postgres", "pg_basebackup")
                        .map(directory::resolve)
                        .allMatch(Files::isExecutable))
                .findFirst();
    }
}
