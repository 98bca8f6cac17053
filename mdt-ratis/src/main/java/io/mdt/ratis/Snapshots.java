package io.mdt.ratis;

import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.raftlog.RaftLog;
import org.apache.ratis.server.storage.FileInfo;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.SnapshotInfo;
import org.apache.ratis.statemachine.impl.SimpleStateMachineStorage;
import org.apache.ratis.statemachine.impl.SingleFileSnapshotInfo;
import org.apache.ratis.util.MD5FileUtil;

/** A replica's snapshots, in the folder where Ratis sends, receives and deletes them. */
final class Snapshots {
    final SimpleStateMachineStorage storage = new SimpleStateMachineStorage();

    private final Requests<?> requests;

    Snapshots(Requests<?> requests) {
        this.requests = requests;
    }

    /** Loads the latest snapshot, if there is one, and returns its position in the log. */
    Optional<TermIndex> open(RaftStorage raftStorage) throws IOException {
        storage.init(raftStorage);
        SingleFileSnapshotInfo latest = storage.getLatestSnapshot();
        if (latest != null) {
            return Optional.of(load(latest));
        }
        // If Ratis cannot read a snapshot's .md5 digest, it only logs that, and would start without the snapshot. So
        // refuse to start if the folder holds a snapshot that Ratis did not find.
        File folder = raftStorage.getStorageDir().getStateMachineDir();
        String[] names = folder.list((unused, name) ->
                SimpleStateMachineStorage.SNAPSHOT_REGEX.matcher(name).matches());
        if (names == null || names.length > 0) {
            throw new IOException(
                    "cannot read " + folder + ", or an .md5 file of its snapshots " + Arrays.toString(names));
        }
        return Optional.empty();
    }

    /** Stores the state after all requests so far, the last of which is at {@code position}. */
    void take(TermIndex position) throws IOException {
        SnapshotInfo latest = storage.getLatestSnapshot();
        if (position.getIndex() > (latest == null ? RaftLog.INVALID_LOG_INDEX : latest.getIndex())) {
            File file = storage.getSnapshotFile(position.getTerm(), position.getIndex());
            requests.runAlone(service -> SnapshotFile.write(file.toPath(), position, service));
            // Ratis sends a snapshot with this digest, and deletes old ones only for newer ones that have it.
            FileInfo info = new FileInfo(file.toPath(), MD5FileUtil.computeAndSaveMd5ForFile(file));
            storage.updateLatestSnapshot(new SingleFileSnapshotInfo(info, position));
        }
    }

    /** Loads the snapshot that the leader has sent, and returns its position. */
    TermIndex loadInstalled(TermIndex lastSubmitted) throws IOException {
        SingleFileSnapshotInfo latest = storage.loadLatestSnapshot();
        if (latest == null || latest.getIndex() < lastSubmitted.getIndex()) {
            throw new IOException("the snapshot that Ratis has installed cannot be found");
        }
        SnapshotFile.sync(latest.getFile().getPath());
        return load(latest);
    }

    private TermIndex load(SingleFileSnapshotInfo snapshot) throws IOException {
        TermIndex position = snapshot.getTermIndex();
        requests.replaceState(service -> SnapshotFile.read(snapshot.getFile().getPath(), position, service));
        return position;
    }
}
