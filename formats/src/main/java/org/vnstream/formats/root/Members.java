package org.vnstream.formats.root;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileFault;

/** What a file's StreamerInfo says of the members of classes: their types, and the comments that pack their numbers. */
final class Members {
    /** A data member. */
    record Member(String name, String comment, String type) {}

    private record Layout(String name, int version, List<Member> members) {}

    private final Map<String, Member> members = new HashMap<>();
    private final Bytes in;
    private final Pointers pointers;

    private Members(Key key, byte[] content) {
        in = new Bytes(content);
        pointers = new Pointers(in, key, this::object);
    }

    /** A list that is lost or corrupt is empty. The branches that need it then say that they cannot be read. */
    static Members read(Storage storage, @Nullable Key key) {
        Members none = new Members(new Key(0, 0, 0, 0, 0, 0, "", ""), new byte[0]);
        try {
            return key == null ? none : new Members(key, storage.content(key)).readList();
        } catch (FileFault e) {
            return none;
        }
    }

    private Members readList() {
        in.header();
        in.skipTObject();
        in.string();
        for (int left = in.int32(); left > 0; left--) {
            if (pointers.next() instanceof Layout layout) {
                for (Member member : layout.members) {
                    members.put(layout.name + ";" + layout.version + "::" + member.name, member);
                    members.put(layout.name + "::" + member.name, member);
                }
            }
            in.string();
        }
        return this;
    }

    private @Nullable Object object(String type) {
        if (type.equals("TStreamerInfo")) {
            in.header();
            String name = in.named().name();
            in.skip(4); // checksum
            int version = in.int32();
            return pointers.next() instanceof Layout list ? new Layout(name, version, list.members) : null;
        }
        if (type.equals("TObjArray")) {
            return new Layout("", 0, pointers.present(Member.class));
        }
        if (!type.equals("TStreamerBasicType")
                && !type.equals("TStreamerBasicPointer")
                && !type.equals("TStreamerSTL")
                && !type.equals("TStreamerObjectAny")) {
            return null;
        }
        in.header();
        int version = in.header().version();
        Bytes.Named named = in.named();
        in.skip(16);
        in.skip(4L * (version == 1 ? in.int32() : 5)); // dimensions
        return new Member(named.name(), named.title(), in.string());
    }

    @Nullable
    Member find(String owner, int version, String name) {
        Member exact = members.get(owner + ";" + version + "::" + name);
        return exact != null ? exact : members.get(owner + "::" + name);
    }
}
