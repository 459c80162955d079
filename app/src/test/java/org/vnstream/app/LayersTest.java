package org.vnstream.app;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class LayersTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.vnstream");

    @Test
    void producerProcessorAndSinkMeetOnlyInKafka() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("estimator")
                .definedBy("org.vnstream.estimator..")
                .layer("schemas")
                .definedBy("org.vnstream.schemas..", "org.vnstream.avro..")
                .layer("analysis")
                .definedBy("org.vnstream.analysis..")
                .layer("formats")
                .definedBy("org.vnstream.formats..")
                .layer("monitor")
                .definedBy("org.vnstream.monitor..")
                .layer("producer")
                .definedBy("org.vnstream.producer..")
                .layer("processor")
                .definedBy("org.vnstream.processor..")
                .layer("sink")
                .definedBy("org.vnstream.sink..")
                .layer("app")
                .definedBy("org.vnstream.app..")
                .whereLayer("estimator")
                .mayNotAccessAnyLayer()
                .whereLayer("schemas")
                .mayNotAccessAnyLayer()
                .whereLayer("analysis")
                .mayOnlyAccessLayers("estimator", "schemas")
                .whereLayer("formats")
                .mayOnlyAccessLayers("schemas")
                .whereLayer("producer")
                .mayOnlyAccessLayers("formats", "estimator", "schemas")
                .whereLayer("monitor")
                .mayOnlyAccessLayers("analysis", "estimator", "schemas")
                .whereLayer("processor")
                .mayOnlyAccessLayers("monitor", "analysis", "estimator", "schemas")
                .whereLayer("sink")
                .mayOnlyAccessLayers("monitor", "schemas")
                .check(SOURCE);
    }

    @Test
    void theEstimatorKnowsNothingOfKafkaAvroOrFiles() {
        noClasses()
                .that()
                .resideInAPackage("org.vnstream.estimator..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "org.apache.avro..", "java.nio.file..", "java.net..")
                .check(SOURCE);
    }

    @Test
    void theAnalysisTheFormatsAndTheMonitorKnowNothingOfKafka() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "org.vnstream.analysis..",
                        "org.vnstream.formats..",
                        "org.vnstream.monitor..",
                        "org.vnstream.schemas.expression..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.kafka..")
                .check(SOURCE);
    }

    @Test
    void onlyTheKernelKnowsOfVectorLanes() {
        noClasses()
                .that()
                .haveNameNotMatching("org\\.vnstream\\.estimator\\..*Vector.*")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector")
                .check(SOURCE);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.vnstream.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void everyWrittenPackageIsCheckedForNulls() {
        assertThat(SOURCE.stream()
                        .map(JavaClass::getPackage)
                        .distinct()
                        .filter(one -> !one.getName().startsWith("org.vnstream.avro")))
                .allMatch(one -> one.isAnnotatedWith(org.jspecify.annotations.NullMarked.class));
    }
}
