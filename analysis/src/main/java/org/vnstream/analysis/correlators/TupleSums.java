package org.vnstream.analysis.correlators;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.regions.Slots;
import org.vnstream.estimator.TrackProducts;

/**
 * The {@link TupleSum}s of a run, which share their parts. A sum over distinct tracks is the sum over all ways to put the
 * members into groups that each lie on one track, where a group of k counts (−1)^(k−1) (k−1)! times. For two members that
 * is Q_a Q_b − Σ h_a h_b. So a sum has a step for each group that its first member can be in.
 */
public final class TupleSums {

    private static final int[] COINCIDENCE = {0, 1, -1, 2, -6, 24, -120, 720, -5040};

    static final int MOST_MEMBERS = COINCIDENCE.length - 1;

    private final Map<List<Member>, TupleSum> known = new HashMap<>(Map.of(List.of(), TupleSum.EMPTY));

    /** What a group of k members counts for. */
    public static int coincidence(int k) {
        return COINCIDENCE[k];
    }

    /** Over all selected particles, at these orders. */
    public TupleSum of(int... orders) {
        return of(Arrays.stream(orders).mapToObj(Member::at).toList());
    }

    /** The members that have bins must all have the same. */
    public TupleSum of(List<Member> members) {
        List<Member> sorted = members.stream().sorted().toList();
        TupleSum sum = known.get(sorted);
        if (sum == null) {
            sum = new TupleSum(sorted.size(), binsOf(sorted), steps(sorted));
            known.put(sorted, sum);
        }
        return sum;
    }

    private List<TupleSum.Step> steps(List<Member> members) {
        // Members that are alike make the same group in several ways.
        Map<List<Member>, Integer> ways = new LinkedHashMap<>();
        for (int chosen = 1; chosen < 1 << members.size(); chosen += 2) {
            List<Member> group = new ArrayList<>();
            for (int i = 0; i < members.size(); i++) {
                if ((chosen >> i & 1) == 1) {
                    group.add(members.get(i));
                }
            }
            ways.merge(group, 1, Integer::sum);
        }
        List<TupleSum.Step> steps = new ArrayList<>();
        ways.forEach((group, count) -> {
            if (canShareTrack(group)) {
                List<Member> rest = new ArrayList<>(members);
                group.forEach(rest::remove);
                steps.add(step(count * coincidence(group.size()), group, rest));
            }
        });
        return steps;
    }

    private TupleSum.Step step(int factor, List<Member> group, List<Member> rest) {
        List<Member> orders = group.stream().map(one -> Member.at(one.order())).toList();
        int ownSign = sign(orders);
        int restSign = sign(rest);
        int[] factors = IntStream.concat(
                        signed(ownSign, orders).stream().mapToInt(Member::order),
                        group.stream().filter(Member::timesPt).mapToInt(one -> TrackProducts.PT))
                .toArray();
        long regions = group.stream().mapToLong(one -> one.region().bits()).reduce(0, (a, b) -> a | b);
        return new TupleSum.Step(
                factor, regions, binsOf(group), factors, ownSign, of(signed(restSign, rest)), restSign);
    }

    /**
     * A sum and its complex conjugate are worked out only once. This is 1 if the members give that one, and −1 if they
     * give its conjugate.
     */
    private static int sign(List<Member> members) {
        Member[] own = signed(1, members).toArray(Member[]::new);
        return Arrays.compare(own, signed(-1, members).toArray(Member[]::new)) <= 0 ? 1 : -1;
    }

    private static List<Member> signed(int sign, List<Member> members) {
        List<Member> signed = new ArrayList<>(members);
        signed.replaceAll(one -> sign < 0 ? one.conjugate() : one);
        Collections.sort(signed);
        return signed;
    }

    private static boolean canShareTrack(List<Member> group) {
        List<Region> regions = group.stream().map(Member::region).distinct().toList();
        return regions.stream().allMatch(one -> regions.stream().allMatch(one::overlaps));
    }

    private static Slots binsOf(List<Member> members) {
        return members.stream()
                .map(Member::bins)
                .filter(bins -> bins.index() >= 0)
                .findFirst()
                .orElse(Slots.ONE);
    }
}
