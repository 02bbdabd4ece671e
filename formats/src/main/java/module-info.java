/** Reads and writes model and solution files. */
module dev.rondo.formats {
    requires transitive dev.rondo;
    requires ch.randelshofer.fastdoubleparser;
    requires de.siegmar.fastcsv;
    requires it.unimi.dsi.fastutil.core;

    exports dev.rondo.formats;
}
