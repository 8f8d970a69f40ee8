package dev.headcount.internal.solver;

import static com.google.common.truth.Truth.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class Z3UnpackerTest {
  @Test
  void theNewListUnpacksNothingAndNamesTheFiles(@TempDir Path folder) throws IOException {
    Z3Unpacker.main(new String[] {folder.toString()});
    Properties list = new Properties();
    try (JarFile jar = new JarFile(folder.resolve("z3.jar").toFile())) {
      list.loadFromXML(jar.getInputStream(jar.entries().nextElement()));
    }
    assertThat(list).doesNotContainKey("bundled-libraries.0");
    assertThat(list).containsEntry("load-commands.0", folder.resolve("libz3java.so").toString());
    assertThat(Files.size(folder.resolve("libz3.so"))).isGreaterThan(1L << 20);
  }
}
