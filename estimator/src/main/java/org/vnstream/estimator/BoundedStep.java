package org.vnstream.estimator;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.estimator.MinimumSearch.Point;

/**
 * A Newton step that keeps the density nowhere negative: the d that maximises S·d − ½ dᵀHd with f(η + d) ≥ 0 on the
 * whole circle.
 *
 * <p>It is d = H⁻¹(S + Σ λ_j x_j), where forces λ_j > 0 hold the density up at a few contact angles φ_j. These minimise
 * the dual E = ½ dᵀHd + Σ λ_j f(η; φ_j). A contact is added where the density is most negative, all of them then slide
 * by Newton's method, and one whose force falls to zero is dropped. E only ever falls, so the search cannot cycle. The
 * contacts of one step start the next.
 */
final class BoundedStep {
    private static final int MAX_CONTACTS_ADDED = 60;
    private static final int MAX_SLIDES = 60;
    private static final double NEGLIGIBLE_DEPTH = 1e-11;
    private static final double SAME_ANGLE = 2e-5;

    /** Changes of E under this, per particle, are lost in rounding. */
    private static final double ROUNDING = 1e-13;

    private record Contact(double phi, double force) {}

    private final Basis basis;
    private final MinimumSearch minima;
    private List<Contact> contacts = List.of();

    BoundedStep(Basis basis, MinimumSearch minima) {
        this.basis = basis;
        this.minima = minima;
    }

    /** Forgets the contacts, before a new event. */
    void reset() {
        contacts = List.of();
    }

    /** Whether the last step ended on a density that touches zero. */
    boolean touches() {
        return !contacts.isEmpty();
    }

    /** The step, or null if it was not found. {@code size} is the sum of the weights. */
    double @Nullable [] from(Derivatives at, Cholesky information, double size) {
        double[] whitenedGradient = information.forward(at.gradient);
        if (contacts.isEmpty()) {
            // The usual case: the free step is so far inside that the sum of its amplitudes proves it.
            double[] free = information.backward(whitenedGradient);
            double[] target = Algebra.plus(at.eta, 1, free);
            if (basis.bound(target, 0) <= basis.constant(target)) {
                return free;
            }
        }
        Problem problem = new Problem(at.eta, information, whitenedGradient, ROUNDING * size);
        Dual dual = new Dual(problem, contacts);
        for (int added = 0; added < MAX_CONTACTS_ADDED; added++) {
            dual = settle(dual);
            double[] step = information.backward(dual.whitenedStep);
            double[] target = Algebra.plus(at.eta, 1, step);
            Point dip = minima.lowestUnder(-NEGLIGIBLE_DEPTH, target);
            if (dip == null || dual.isRounding(dip, target)) {
                contacts = dual.contacts;
                return step;
            }
            double[] normal = information.forward(basis.centred(basis.at(dip.phi())));
            List<Contact> more = new ArrayList<>(dual.contacts);
            more.add(new Contact(dip.phi(), -dip.height() / Algebra.dot(normal, normal)));
            dual = new Dual(problem, merged(more));
        }
        reset();
        return null;
    }

    /** Slides the contacts until the density is zero and level at each. */
    private Dual settle(Dual start) {
        Dual dual = start;
        int blindSlides = 0;
        for (int slide = 0; slide < MAX_SLIDES && !dual.contacts.isEmpty() && blindSlides < 3; slide++) {
            Slide direction = dual.newtonSlide();
            if (direction == null || direction.gain < 1e-11 * dual.problem.rounding) {
                break;
            }
            double t = direction.longest(dual.contacts);
            Dual next = dual.slid(direction, t);
            while (t * direction.gain > dual.problem.rounding && next.value > dual.value - 0.01 * t * direction.gain) {
                t /= 2;
                next = dual.slid(direction, t);
            }
            if (t * direction.gain <= dual.problem.rounding && next.contacts.size() == dual.contacts.size()) {
                blindSlides++;
            }
            dual = next;
        }
        return dual;
    }

    /** Joins contacts that have met. */
    private List<Contact> merged(List<Contact> all) {
        for (int i = all.size() - 1; i > 0; i--) {
            for (int j = 0; j < i; j++) {
                Contact a = all.get(i);
                Contact b = all.get(j);
                double apart = a.phi - b.phi - basis.period() * Math.rint((a.phi - b.phi) / basis.period());
                if (Math.abs(apart) < SAME_ANGLE) {
                    double force = a.force + b.force;
                    all.set(j, new Contact(b.phi + apart * a.force / force, force));
                    all.remove(i);
                    break;
                }
            }
        }
        return all;
    }

    /** One quadratic model, with H = L Lᵀ. "Whitened" vectors are multiplied by L⁻¹. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Problem(double[] eta, Cholesky information, double[] whitenedGradient, double rounding) {}

    /** A Newton direction for the contacts: (δλ_j, λ_j δφ_j) in turn, and the rate at which E falls along it. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Slide(double[] change, double gain) {
        /** The share of it, at most 1, after which the first force is zero. */
        double longest(List<Contact> contacts) {
            double t = 1;
            for (int j = 0; j < contacts.size(); j++) {
                if (change[2 * j] < 0) {
                    t = Math.min(t, -contacts.get(j).force / change[2 * j]);
                }
            }
            return t;
        }
    }

    /** E and the step for one set of contacts. */
    private final class Dual {
        final Problem problem;
        final List<Contact> contacts;
        final double[][] x;
        final double[][] normals;
        final double[] whitenedStep;
        final double value;

        Dual(Problem problem, List<Contact> contacts) {
            this.problem = problem;
            this.contacts = contacts;
            x = new double[contacts.size()][];
            normals = new double[contacts.size()][];
            double[] step = problem.whitenedGradient;
            double work = 0;
            for (int j = 0; j < x.length; j++) {
                Contact contact = contacts.get(j);
                x[j] = basis.at(contact.phi);
                double[] centred = basis.centred(x[j]);
                normals[j] = problem.information.forward(centred);
                step = Algebra.plus(step, contact.force, normals[j]);
                work += contact.force * (1 + Algebra.dot(centred, problem.eta));
            }
            whitenedStep = step;
            value = Algebra.dot(step, step) / 2 + work;
        }

        private Point pointAt(int contact, double[] eta) {
            return MinimumSearch.point(basis, eta, basis.constant(eta), contacts.get(contact).phi, x[contact]);
        }

        /** Whether a dip is no deeper than rounding has left the density at the contacts themselves. */
        boolean isRounding(Point dip, double[] target) {
            double residual = 0;
            for (int j = 0; j < x.length; j++) {
                residual = Math.max(residual, Math.abs(pointAt(j, target).height()));
            }
            return -dip.height() < Math.min(2 * residual, 1e-8);
        }

        @Nullable
        Slide newtonSlide() {
            double[] target = Algebra.plus(problem.eta, 1, problem.information.backward(whitenedStep));
            int size = 2 * x.length;
            double[][] columns = new double[size][];
            double[] descent = new double[size];
            double[][] hessian = Algebra.square(size);
            for (int j = 0; j < x.length; j++) {
                Point point = pointAt(j, target);
                columns[2 * j] = normals[j];
                columns[2 * j + 1] = problem.information.forward(basis.slope(x[j]));
                descent[2 * j] = -point.height();
                descent[2 * j + 1] = -point.slope();
                // Away from a minimum the curvature is raised, so that a contact moves downhill and not too far.
                double curvature = Math.max(Math.abs(point.curvature()), basis.maxOrder() * Math.abs(point.slope()));
                hessian[2 * j + 1][2 * j + 1] = curvature / contacts.get(j).force;
            }
            for (int i = 0; i < size; i++) {
                for (int j = 0; j <= i; j++) {
                    hessian[i][j] += Algebra.dot(columns[i], columns[j]);
                }
                // Contacts may outnumber the parameters. The direction is then long, and drops one of them.
                hessian[i][i] *= 1 + 1e-14;
            }
            Cholesky factor = Cholesky.of(hessian, 0);
            if (factor == null) {
                return null;
            }
            double[] change = factor.solve(descent);
            return new Slide(change, Algebra.dot(change, descent));
        }

        Dual slid(Slide slide, double t) {
            List<Contact> moved = new ArrayList<>(contacts.size());
            for (int j = 0; j < x.length; j++) {
                Contact contact = contacts.get(j);
                double force = contact.force + t * slide.change[2 * j];
                if (force > 1e-12 * contact.force) {
                    moved.add(new Contact(contact.phi + t * slide.change[2 * j + 1] / contact.force, force));
                }
            }
            return new Dual(problem, merged(moved));
        }
    }
}
