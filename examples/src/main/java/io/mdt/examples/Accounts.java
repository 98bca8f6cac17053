package io.mdt.examples;

import io.mdt.runtime.keyed.KeyedExecutor;
import io.mdt.types.counter.PCounter;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Each account is a key, so its balance needs no lock. */
public final class Accounts {
    private Accounts() {}

    private static final class Account {
        long balance;
    }

    public static void main(String[] args) {
        Account alice = new Account();
        Account bob = new Account();
        PCounter deposits = PCounter.create();
        KeyedExecutor.Builder settings = KeyedExecutor.builder().workers(4).merging(deposits);
        try (KeyedExecutor pool = settings.build()) {
            for (Account account : List.of(alice, bob, alice)) {
                pool.execute(account, () -> {
                    account.balance += 100; // one task of a key at a time, in order
                    deposits.weakIncrement();
                });
            }
            CompletableFuture<Long> balance = pool.call(alice, () -> alice.balance);
            System.out.println(balance.join()); // 200
        }
        System.out.println(deposits.strongValue()); // 3: the workers left nothing pending
    }
}
