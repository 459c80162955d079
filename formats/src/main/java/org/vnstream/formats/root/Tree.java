package org.vnstream.formats.root;

import java.util.List;

/** A TTree, with the leaves of all its branches at any depth. */
public record Tree(String path, long entries, List<Leaf> leaves) {}
