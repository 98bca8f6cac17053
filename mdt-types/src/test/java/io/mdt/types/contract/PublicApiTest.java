package io.mdt.types.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.types.counter.PCounter;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PublicApiTest {
    @ParameterizedTest
    @ValueSource(classes = {Mergeable.class, PCounter.class})
    void noPublicTypeShowsAnInternalOne(Class<?> inModule) throws Exception {
        List<Class<?>> api = publicTypesOfTheModuleOf(inModule);
        assertThat(api).contains(inModule);

        for (Class<?> type : api) {
            assertThat(typesShownBy(type))
                    .as("shown by %s", type)
                    .allMatch(shown -> shown.startsWith("java.")
                            || api.stream().map(Class::getName).anyMatch(shown::equals)
                            || isCoreApi(shown));
        }
    }

    private static boolean isCoreApi(String name) {
        return Stream.of(Mergeable.class, LocalView.class, MergePolicy.class)
                .map(Class::getName)
                .anyMatch(name::equals);
    }

    /** Returns the class names in the type's supertypes and visible members, type arguments included. */
    private static List<String> typesShownBy(Class<?> type) {
        Stream<String> supertypes = Stream.concat(
                        Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .map(supertype -> supertype.getTypeName());
        Stream<String> members = Stream.<Member[]>of(
                        type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
                .flatMap(Stream::of)
                .filter(member ->
                        Modifier.isPublic(member.getModifiers()) || Modifier.isProtected(member.getModifiers()))
                .map(PublicApiTest::signatureWithoutName);
        return Stream.concat(supertypes, members)
                .flatMap(signature -> Stream.of(signature.split("[^\\w.$]+|\\.{3}")))
                .filter(word -> word.contains("."))
                .toList();
    }

    private static String signatureWithoutName(Member member) {
        String signature =
                member instanceof Field field ? field.toGenericString() : ((Executable) member).toGenericString();
        return signature.replace(member.getDeclaringClass().getName() + "." + member.getName(), "");
    }

    private static List<Class<?>> publicTypesOfTheModuleOf(Class<?> inModule) throws Exception {
        Path location = Path.of(
                inModule.getProtectionDomain().getCodeSource().getLocation().toURI());
        ModuleReference module = ModuleFinder.of(location).findAll().iterator().next();
        List<String> exported = module.descriptor().exports().stream()
                .filter(export -> !export.isQualified())
                .map(ModuleDescriptor.Exports::source)
                .toList();
        assertThat(exported).noneMatch(name -> name.contains("internal"));

        List<Class<?>> types = new ArrayList<>();
        try (ModuleReader reader = module.open()) {
            for (String file :
                    reader.list().filter(name -> name.matches("[^-]*\\.class")).toList()) {
                Class<?> type = Class.forName(file.replace(".class", "").replace('/', '.'));
                if (exported.contains(type.getPackageName()) && isPublic(type)) {
                    types.add(type);
                }
            }
        }
        return types;
    }

    private static boolean isPublic(Class<?> type) {
        return type == null || (Modifier.isPublic(type.getModifiers()) && isPublic(type.getEnclosingClass()));
    }
}
