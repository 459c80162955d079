package org.vnstream.app.paper;

import java.util.List;

/**
 * One table or figure of the paper.
 *
 * @param id its anchor in the page, and the name of its CSV files
 * @param title its heading
 * @param method how it was recomputed, and what to make of it
 * @param rows its numbers
 * @param charts its panels
 */
record Section(String id, String title, String method, List<Row> rows, List<Chart> charts) {}
