import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.specific.SpecificRecord;
import org.vnstream.avro.RunState;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.Cluster;
import org.vnstream.schemas.TopicReader;
import org.vnstream.schemas.Topics;

/** A consumer of every topic of results, written against release 0.2. Its argument is the cluster's address. */
public final class ReadResults {
    public static void main(String[] args) {
        Set<String> seen = new TreeSet<>();
        for (String topic : List.of(Topics.FITS, Topics.SUMMARIES, Topics.ALERTS, Topics.RUNS, Topics.REJECTED)) {
            try (TopicReader reader = TopicReader.fromStart(new Cluster(args[0]), topic)) {
                reader.readToEnd(record -> {
                    SpecificRecord result = RecordCodec.decodeResult(record);
                    seen.add(result.getSchema().getName());
                    if (result instanceof Summary run && run.getState() == RunState.COMPLETE) {
                        seen.add(run.getClass$() + " is COMPLETE with " + run.getEvents().getFitted() + " fitted");
                    }
                });
            }
        }
        seen.forEach(System.out::println);
    }
}
