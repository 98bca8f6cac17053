package io.mdt.ratis;

import io.mdt.runtime.ordered.EarlyScheduler;
import java.util.concurrent.CompletableFuture;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.statemachine.TransactionContext;
import org.apache.ratis.statemachine.impl.BaseStateMachine;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;

/** A broken machine. It publishes the highest index that has ended, and trusts that for its reads. */
final class HighestIndexTwin extends BaseStateMachine {
    private final Ledger ledger;
    private final EarlyScheduler<String> scheduler;

    HighestIndexTwin(Ledger ledger) {
        this.ledger = ledger;
        this.scheduler = EarlyScheduler.builder(ledger.classes()).workers(2).build();
    }

    @Override
    public CompletableFuture<Message> applyTransaction(TransactionContext transaction) {
        LogEntryProto entry = transaction.getLogEntry();
        byte[] request = entry.getStateMachineLogEntry().getLogData().toByteArray();
        return scheduler.submit(ledger.classify(request), () -> {
            byte[] reply = ledger.execute(request);
            notifyTermIndexUpdated(entry.getTerm(), entry.getIndex());
            return Message.valueOf(ByteString.copyFrom(reply));
        });
    }

    @Override
    public synchronized void notifyTermIndexUpdated(long term, long index) {
        if (index > getLastAppliedTermIndex().getIndex()) {
            updateLastAppliedTermIndex(term, index);
        }
    }

    @Override
    public CompletableFuture<Message> query(Message request) {
        return CompletableFuture.completedFuture(
                Message.valueOf(ledger.runAlone(request.getContent().toStringUtf8())));
    }

    @Override
    public void close() {
        scheduler.close();
    }
}
