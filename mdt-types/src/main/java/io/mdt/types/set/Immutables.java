package io.mdt.types.set;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.Set;

/**
 * Recognizes objects that cannot change: those whose fields are all final, and hold only primitives and other such
 * objects. A weak remove may keep such an argument, which spares it a search that would cost a third of its speed or
 * more. In doubt an object counts as mutable, which is always safe.
 */
final class Immutables {
    /** Immutable classes whose fields do not show that they are, since they hold arrays and caches. */
    private static final Set<Class<?>> KNOWN = Set.of(String.class, BigInteger.class, BigDecimal.class);

    /**
     * The verdict on each class. The values are of a JDK class, so a class that has one does not keep this library
     * loaded.
     */
    private static final ClassValue<Boolean> BY_CLASS = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            try {
                return isImmutable(type, new HashSet<>());
            } catch (LinkageError | SecurityException hiddenFields) {
                return false;
            }
        }
    };

    private Immutables() {}

    static boolean include(Object object) {
        return object instanceof Integer
                || object instanceof Long
                || object instanceof String
                || BY_CLASS.get(object.getClass());
    }

    /**
     * Returns whether a class's instances cannot change. A class that was {@code seen} before, such as one that
     * contains itself, passes here and is judged where it was first seen.
     */
    private static boolean isImmutable(Class<?> type, Set<Class<?>> seen) {
        if (isKnown(type) || !seen.add(type)) {
            return true;
        }
        for (Field field : type.getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers()) && !isConstant(field, seen)) {
                return false;
            }
        }
        Class<?> parent = type.getSuperclass();
        return !type.isArray() && (parent == null || isImmutable(parent, seen));
    }

    /**
     * Returns whether a field is final and can hold only immutable values. Unless its class is known, that must be
     * final too, or the field could hold a mutable subclass.
     */
    private static boolean isConstant(Field field, Set<Class<?>> seen) {
        Class<?> type = field.getType();
        return Modifier.isFinal(field.getModifiers())
                && (isKnown(type) || (Modifier.isFinal(type.getModifiers()) && isImmutable(type, seen)));
    }

    private static boolean isKnown(Class<?> type) {
        return type.isPrimitive() || type.isEnum() || KNOWN.contains(type);
    }
}
