/** Excel's workbooks as sheets of cells, to ECMA-376. */
@NullMarked
package dev.rondo.formats.internal.workbook;

import org.jspecify.annotations.NullMarked;
