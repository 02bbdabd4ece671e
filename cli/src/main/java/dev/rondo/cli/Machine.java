package dev.rondo.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** What a benchmark ran on. */
final class Machine {
    private Machine() {}

    static Map<String, Object> facts() {
        Map<String, Object> jvm = new LinkedHashMap<>();
        jvm.put("name", System.getProperty("java.vm.name"));
        jvm.put("vendor", System.getProperty("java.vm.vendor"));
        jvm.put("version", Runtime.version().toString());
        jvm.put("max_heap_bytes", Runtime.getRuntime().maxMemory());
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("jvm", jvm);
        facts.put("processor", processor().orElse(System.getProperty("os.arch")));
        facts.put("cores", Runtime.getRuntime().availableProcessors());
        facts.put("os", System.getProperty("os.name"));
        facts.put("architecture", System.getProperty("os.arch"));
        return facts;
    }

    /** Java has no call for the processor's name, and each system keeps it elsewhere. */
    private static Optional<String> processor() {
        String system = System.getProperty("os.name");
        try {
            if (system.startsWith("Windows")) {
                return Optional.ofNullable(System.getenv("PROCESSOR_IDENTIFIER"));
            }
            if (system.startsWith("Mac")) {
                Process sysctl = new ProcessBuilder("/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string").start();
                return new String(sysctl.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                        .lines()
                        .findFirst();
            }
            return modelName(Files.readString(Path.of("/proc/cpuinfo"), StandardCharsets.ISO_8859_1));
        } catch (IOException unavailable) {
            return Optional.empty();
        }
    }

    /** Returns the first processor's name in the text of Linux's cpuinfo. On Arm there is often none. */
    static Optional<String> modelName(String cpuinfo) {
        return cpuinfo.lines()
                .filter(line -> line.matches("model name\\s*:\\s*\\S.*"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst();
    }
}
