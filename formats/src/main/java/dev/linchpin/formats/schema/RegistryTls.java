package dev.linchpin.formats.schema;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.linchpin.formats.reading.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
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
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(trusted);
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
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
    KeyStore store;
    try {
      byte[] content = Files.readAllBytes(Path.of(location));
      // This type reads JKS too.
      String type = settings.getOrDefault(name + ".type", "PKCS12");
      if (new String(content, ISO_8859_1).contains("-----BEGIN ")) {
        store = name.equals("ssl.truststore") ? certificates(content) : null;
      } else {
        store = KeyStore.getInstance(type);
        String password = settings.get(name + ".password");
        store.load(
            new ByteArrayInputStream(content), password == null ? null : password.toCharArray());
      }
      if (store != null && store.size() > 0) {
        return store;
      }
    } catch (NoSuchFileException e) {
      throw new InputException(place, "no such file");
    } catch (IOException | GeneralSecurityException e) {
      throw new InputException(place, "cannot be read (" + e.getMessage() + ")");
    }
    throw new InputException(
        place,
        store == null
            ? "a key must be in a PKCS12 or JKS file, not in PEM"
            : "it shows no certificate; give " + name + ".password");
  }

  private static KeyStore certificates(byte[] pem) throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    var factory = CertificateFactory.getInstance("X.509");
    for (Certificate certificate : factory.generateCertificates(new ByteArrayInputStream(pem))) {
      store.setCertificateEntry(Integer.toString(store.size()), certificate);
    }
    return store;
  }
}
