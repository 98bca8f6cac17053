package io.mdt.ratis;

import io.mdt.testing.ChildJvm;
import io.mdt.testing.RatisGroup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.ratis.conf.RaftProperties;

/** One replica as a process of its own. Its arguments are its number, the group's folder, and the group's ports. */
final class ReplicaProcess {
    private ReplicaProcess() {}

    static ChildJvm start(RatisGroup group, int member) throws IOException {
        Stream<Object> arguments = Stream.concat(Stream.of(member, group.folder()), group.ports().stream());
        return ChildJvm.start(
                ReplicaProcess.class,
                List.of("-Xmx256m"),
                arguments.map(String::valueOf).toArray(String[]::new));
    }

    public static void main(String[] arguments) throws IOException {
        RatisGroup group = new RatisGroup(
                Path.of(arguments[1]),
                Stream.of(arguments).skip(2).map(Integer::valueOf).toList());
        RaftProperties properties = new RaftProperties();
        ParallelStateMachine.configure(properties);
        Replicas.snapshotOften(properties);
        group.start(Integer.parseInt(arguments[0]), new Ledger().newMachine(), properties);
        System.out.println("started");
        // It ends with the test's JVM at the latest.
        System.in.readAllBytes();
        System.exit(0);
    }
}
