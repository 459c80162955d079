package org.vnstream.estimator;

import java.util.Optional;

/** Finds the kernel that this JVM can run. */
final class Kernels {
    private Kernels() {}

    static Kernel choose() {
        return "scalar".equals(System.getProperty("vnstream.kernel"))
                ? new ScalarKernel()
                : vector().orElseGet(ScalarKernel::new);
    }

    /** Loaded by name, because the class cannot be linked without its module. */
    static Optional<Kernel> vector() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(Class.forName("org.vnstream.estimator.VectorKernel")
                    .asSubclass(Kernel.class)
                    .getDeclaredConstructor()
                    .newInstance());
        } catch (ReflectiveOperationException | LinkageError unusable) {
            // The processor is too old, or the incubating API has changed.
            return Optional.empty();
        }
    }
}
