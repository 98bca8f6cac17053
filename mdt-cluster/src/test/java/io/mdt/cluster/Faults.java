package io.mdt.cluster;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;

/** Stands between a cluster and a real database, and does something before or after its statements. */
final class Faults {
    /** While it is set, no connection can be had. */
    volatile boolean down;

    volatile Hook hook = step -> {};
    volatile UnaryOperator<String> rewrite = UnaryOperator.identity();
    final AtomicInteger connections = new AtomicInteger();
    final AtomicInteger openConnections = new AtomicInteger();

    private volatile DataSource target;

    interface Hook {
        void at(Step step) throws Exception;
    }

    /** A statement that is about to be sent, or has been answered. {@code transaction} is all that the connection has sent. */
    record Step(boolean answered, String sql, List<Object> arguments, String transaction, Connection connection) {
        boolean isCommitOf(String text) {
            return answered && sql.endsWith("COMMIT") && transaction.contains(text);
        }

        boolean isCommitOfBatch() {
            return isCommitOf("INSERT INTO mdt_deltas") || isCommitOf("INSERT INTO mdt_totals SELECT ?");
        }

        /** Really closes the connection, which rolls back whatever is not committed, and hides any answer. */
        void cut() throws SQLException {
            connection.close();
            throw new SQLException("the connection was cut");
        }
    }

    Faults(Db db) {
        pointAt(db);
    }

    void pointAt(Db db) {
        target = db.dataSource();
    }

    Cluster.Builder builder() {
        return Cluster.on(dataSource());
    }

    DataSource dataSource() {
        return proxy(DataSource.class, (method, arguments) -> {
            if (!method.getName().equals("getConnection")) {
                return method.invoke(target, arguments);
            }
            if (down) {
                throw new SQLException("the database is down");
            }
            Connection connection = target.getConnection();
            connections.incrementAndGet();
            openConnections.incrementAndGet();
            return wrap(connection);
        });
    }

    /** Makes a call whose first statement with this text fails unsent, and returns what sends that after all. */
    Callable<?> delayNext(String text, Runnable call) {
        AtomicReference<Step> delayed = new AtomicReference<>();
        hook = step -> {
            if (step.sql().contains(text) && delayed.compareAndSet(null, step)) {
                step.cut();
            }
        };
        call.run();
        Sql late = new Sql(delayed.get().sql(), delayed.get().arguments());
        return () -> {
            try (Connection connection = target.getConnection();
                    PreparedStatement statement = connection.prepareStatement(late.text())) {
                return late.run(statement);
            }
        };
    }

    private Connection wrap(Connection real) {
        StringBuilder transaction = new StringBuilder();
        return proxy(Connection.class, (method, arguments) -> switch (method.getName()) {
            case "prepareStatement" -> {
                String sql = rewrite.apply((String) arguments[0]);
                yield wrap(PreparedStatement.class, real.prepareStatement(sql), sql, transaction, real);
            }
            case "createStatement" -> wrap(Statement.class, real.createStatement(), null, transaction, real);
            case "close" -> {
                openConnections.decrementAndGet();
                yield method.invoke(real, arguments);
            }
            default -> method.invoke(real, arguments);
        });
    }

    private <T> T wrap(Class<T> type, T real, String prepared, StringBuilder transaction, Connection connection) {
        List<Object> bound = new ArrayList<>();
        return proxy(type, (method, arguments) -> {
            if (method.getName().equals("setObject")) {
                bound.add(arguments[1]);
            }
            String sql = method.getName().equals("execute") && arguments != null ? (String) arguments[0] : prepared;
            if (!method.getName().equals("execute") || sql.startsWith("PRAGMA") || sql.equals("ROLLBACK")) {
                return method.invoke(real, arguments);
            }
            if (transaction.indexOf(sql) < 0) {
                transaction.append(sql);
            }
            hook.at(new Step(false, sql, bound, transaction.toString(), connection));
            Object result = method.invoke(real, arguments);
            hook.at(new Step(true, sql, bound, transaction.toString(), connection));
            return result;
        });
    }

    private interface Handler {
        Object handle(Method method, Object[] arguments) throws Exception;
    }

    private static <T> T proxy(Class<T> type, Handler handler) {
        return type.cast(Proxy.newProxyInstance(
                Faults.class.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    try {
                        return handler.handle(method, arguments);
                    } catch (InvocationTargetException wrapper) {
                        throw wrapper.getCause();
                    }
                }));
    }
}
