package dev.linchpin.formats.schema;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.linchpin.formats.reading.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** The certificates to trust and to show, from the registry's settings. */
final class RegistryTls {
  private RegistryTls() {}

  /** Null if the JVM's own will do. */
  static @Nullable SSLSocketFactory sockets(RegistryAccess access) throws InputException {
    Map<String, String> settings = access.settings();
    KeyStore trusted = store(settings, "ssl.truststore");
    KeyStore own = store(settings, "ssl.keystore");
    if (trusted == null && own == null) {
      return null;
    }
    try {
      var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(trusted);
      var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      String ofStore = settings.getOrDefault("ssl.keystore.password", "");
      keys.init(own, settings.getOrDefault("ssl.key.password", ofStore).toCharArray());
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
      return context.getSocketFactory();
    } catch (GeneralSecurityException e) {
      throw new InputException(
          access.toString(), "cannot use the key of ssl.keystore.location; check ssl.key.password");
    }
  }

  private static @Nullable KeyStore store(Map<String, String> settings, String name)
      throws InputException {
    String location = settings.get(name + ".location");
    if (location == null) {
      return null;
    }
    String place = "registry.%s.location %s".formatted(name, location);
    try {
      byte[] content = Files.readAllBytes(Path.of(location));
      boolean isPem = new String(content, ISO_8859_1).contains("-----BEGIN ");
      if (isPem && name.equals("ssl.keystore")) {
        throw new InputException(place, "a key must be in a PKCS12 or JKS file, not in PEM");
      }
      // This type reads JKS too.
      KeyStore store =
          KeyStore.getInstance(isPem ? "PKCS12" : settings.getOrDefault(name + ".type", "PKCS12"));
      String password = settings.get(name + ".password");
      InputStream in = new ByteArrayInputStream(content);
      store.load(isPem ? null : in, password == null ? null : password.toCharArray());
      if (isPem) {
        for (Certificate each : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
          store.setCertificateEntry(Integer.toString(store.size()), each);
        }
      }
      if (store.size() == 0) {
        throw new InputException(place, "it shows no certificate; give " + name + ".password");
      }
      return store;
    } catch (InputException ours) {
      throw ours;
    } catch (IOException | GeneralSecurityException e) {
      boolean absent = e instanceof NoSuchFileException;
      throw new InputException(
          place, absent ? "no such file" : "cannot be read (" + e.getMessage() + ")");
    }
  }
}
