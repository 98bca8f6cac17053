package io.mdt.examples;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the layers of the published modules, all of which only this module sees. */
class LayersTest {
    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .importPackages(
                    "io.mdt.core", "io.mdt.types", "io.mdt.crdt", "io.mdt.runtime", "io.mdt.cluster", "io.mdt.ratis");

    @Test
    void packagesFormNoCircles() {
        slices().matching("io.mdt.(**)").should().beFreeOfCycles().check(LIBRARY);
    }

    /** What families share is in {@code io.mdt.types.internal}. The rest of a family's internals are package-private. */
    @Test
    void noFamilyOfTypesUsesAnother() {
        slices().matching("io.mdt.types.(*)..")
                .should()
                .notDependOnEachOther()
                .ignoreDependency(alwaysTrue(), resideInAPackage("io.mdt.types.internal"))
                .check(LIBRARY);
    }

    @Test
    void noInternalTypeIsInAPublicSignature() {
        List<JavaClass> api = LIBRARY.stream().filter(LayersTest::isApi).toList();

        assertThat(api)
                .hasSizeGreaterThan(50)
                .allSatisfy(type -> assertThat(typesShownBy(type)
                                .flatMap(shown -> shown.getAllInvolvedRawTypes().stream())
                                .filter(shown -> shown.getPackageName().startsWith("io.mdt")))
                        .as(type.getName())
                        .allMatch(LayersTest::isApi));
    }

    private static Stream<JavaType> typesShownBy(JavaClass type) {
        Stream<JavaType> supertypes = Stream.concat(type.getSuperclass().stream(), type.getInterfaces().stream());
        Stream<JavaType> fields =
                type.getFields().stream().filter(LayersTest::isVisible).map(JavaField::getType);
        Stream<JavaType> calls = type.getCodeUnits().stream()
                .filter(LayersTest::isVisible)
                .flatMap(call -> Stream.concat(call.getParameterTypes().stream(), Stream.of(call.getReturnType())));
        return Stream.concat(supertypes, Stream.concat(fields, calls));
    }

    private static boolean isApi(JavaClass type) {
        return isVisible(type)
                && !type.getPackageName().endsWith(".internal")
                && type.getEnclosingClass().map(LayersTest::isApi).orElse(true);
    }

    private static boolean isVisible(HasModifiers member) {
        return member.getModifiers().contains(JavaModifier.PUBLIC)
                || member.getModifiers().contains(JavaModifier.PROTECTED);
    }
}
