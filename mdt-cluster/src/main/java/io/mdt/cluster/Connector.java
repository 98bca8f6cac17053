package io.mdt.cluster;

import java.sql.Connection;
import java.sql.SQLException;

/** Where connections come from. Each is closed as soon as its one transaction has ended. */
interface Connector {
    Connection connect() throws SQLException;

    /** Lets go of whatever it holds between connections. It can still connect afterwards. */
    default void release() {}
}
