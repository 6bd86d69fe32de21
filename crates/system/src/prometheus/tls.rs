//! Whom an HTTPS connection trusts, and what it shows of itself.

use std::sync::Arc;

use rrdgraph_base::error::{Error, Result, bail, error};
use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, UnixTime};
use rustls::{
    AlertDescription, CertificateError, ClientConfig, DigitallySignedStruct, RootCertStore,
    SignatureScheme,
};

/// Each in PEM form.
#[derive(Default)]
pub struct Certificates {
    /// Trusted in place of the system's.
    pub authorities: Option<String>,
    /// Our own certificate with its chain, and its key.
    pub identity: Option<(String, String)>,
}

impl Certificates {
    pub(super) fn configure(&self) -> Result<Arc<ClientConfig>> {
        let provider = provider();
        let given = self.authorities.as_deref().map(|pem| certificates(pem, "CA")).transpose()?;
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(given.clone().map_or_else(system_roots, Ok)?);
        let by_authority =
            WebPkiServerVerifier::builder_with_provider(roots.into(), provider.clone())
                .build()
                .map_err(|_| error!(Input: "none of the trusted certificates can be read"))?;
        let verifier = Verifier { pinned: given.unwrap_or_default(), by_authority };
        let builder = ClientConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .map_err(|cause| error!(Internal: "{cause}"))?
            .dangerous()
            .with_custom_certificate_verifier(Arc::new(verifier));
        let Some((chain, key)) = &self.identity else {
            return Ok(builder.with_no_client_auth().into());
        };
        let chain = certificates(chain, "client certificate")?;
        let key = PrivateKeyDer::from_pem_slice(key.as_bytes()).map_err(|_| {
            error!(Input: "the client key file holds no PEM key without a password")
                .hint("--client-key names the key, if it is not with the certificate")
        })?;
        builder.with_client_auth_cert(chain, key).map(Arc::new).map_err(|cause| match cause {
            rustls::Error::InconsistentKeys(_) => {
                error!(Input: "the client key does not belong to the client certificate")
            }
            rustls::Error::InvalidCertificate(fault) => {
                error!(Input: "the client certificate {}", flaw(&fault).0)
            }
            other => error!(Input: "the client certificate cannot be used: {other}"),
        })
    }
}

fn provider() -> Arc<rustls::crypto::CryptoProvider> {
    #[expect(deprecated, reason = "ring has no post-quantum key exchange, but is small")]
    Arc::new(rustls::crypto::ring::default_provider())
}

/// For a client that only speaks plain HTTP, and so need not read any roots.
pub fn trusting_none() -> Result<ClientConfig> {
    let builder =
        ClientConfig::builder_with_provider(provider()).with_safe_default_protocol_versions();
    Ok(builder
        .map_err(|cause| error!(Internal: "{cause}"))?
        .with_root_certificates(RootCertStore::empty())
        .with_no_client_auth())
}

fn system_roots() -> Result<Vec<CertificateDer<'static>>> {
    let found = rustls_native_certs::load_native_certs().certs;
    if found.is_empty() {
        return Err(error!(Io: "the system has no trusted certificates")
            .hint("install ca-certificates, or name an authority with --ca-file"));
    }
    Ok(found)
}

fn certificates(pem: &str, file: &str) -> Result<Vec<CertificateDer<'static>>> {
    let found: Vec<_> = CertificateDer::pem_slice_iter(pem.as_bytes()).flatten().collect();
    if found.is_empty() {
        bail!(Input: "the {file} file holds no PEM certificate");
    }
    Ok(found)
}

/// Trusts a certificate that the user has named, whatever its names and dates: a self-signed one
/// seldom passes for a server's otherwise. The server must still prove that it has the key.
#[derive(Debug)]
struct Verifier {
    pinned: Vec<CertificateDer<'static>>,
    by_authority: Arc<WebPkiServerVerifier>,
}

type Verdict<T> = Result<T, rustls::Error>;

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer,
        chain: &[CertificateDer],
        name: &ServerName,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Verdict<ServerCertVerified> {
        if self.pinned.iter().any(|pinned| pinned.as_ref() == certificate.as_ref()) {
            return Ok(ServerCertVerified::assertion());
        }
        self.by_authority.verify_server_cert(certificate, chain, name, ocsp, now)
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Verdict<HandshakeSignatureValid> {
        self.by_authority.verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Verdict<HandshakeSignatureValid> {
        self.by_authority.verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.by_authority.supported_verify_schemes()
    }
}

/// A failure in plain words.
pub fn explain(cause: &rustls::Error) -> Error {
    use AlertDescription::*;
    const CLIENT: &str = "give one that it trusts with --client-cert and --client-key";
    let (message, hint) = match cause {
        rustls::Error::InvalidCertificate(fault) => {
            let (flaw, hint) = flaw(fault);
            (format!("its certificate {flaw}"), hint)
        }
        rustls::Error::AlertReceived(
            CertificateRequired
            | BadCertificate
            | UnknownCA
            | CertificateUnknown
            | CertificateExpired
            | CertificateRevoked
            | UnsupportedCertificate,
        ) => ("it asks for a client certificate, or refuses ours".into(), CLIENT),
        rustls::Error::AlertReceived(HandshakeFailure) => {
            ("it shares no cipher with us, or asks for a client certificate".into(), CLIENT)
        }
        rustls::Error::AlertReceived(ProtocolVersion) | rustls::Error::PeerIncompatible(_) => {
            ("it offers no TLS that is still thought safe".into(), "TLS 1.2 or 1.3 is needed")
        }
        rustls::Error::InvalidMessage(_) => {
            ("it does not speak TLS".into(), "perhaps its address starts with http://")
        }
        other => return error!(Io: "TLS failed: {other}"),
    };
    error!(Io: "{message}").hint(hint)
}

/// What is wrong with a certificate, and what may help.
fn flaw(fault: &CertificateError) -> (String, &'static str) {
    use CertificateError::*;
    const PIN: &str = "to trust this very certificate, name it with --ca-file";
    const CLOCK: &str = "renew it, or check this machine's clock";
    // The verifier passes these on without types of their own.
    let is = |name| format!("{fault:?}").contains(name);
    let (flaw, hint) = match fault {
        UnknownIssuer => {
            ("is not signed by a known authority", "name a private authority with --ca-file")
        }
        Expired | ExpiredContext { .. } => ("has expired", CLOCK),
        NotValidYet | NotValidYetContext { .. } => ("is not valid yet", CLOCK),
        NotValidForNameContext { expected, presented } if presented.is_empty() => {
            let name = expected.to_str();
            return (format!("is not valid for name {name}: it has no subjectAltName"), PIN);
        }
        NotValidForNameContext { expected, presented } => {
            let names = presented.iter().map(|name| name.split(['(', ')']).nth(1).unwrap_or(name));
            let (name, names) = (expected.to_str(), Vec::from_iter(names).join(", "));
            return (format!("is not valid for name {name}, only for {names}"), PIN);
        }
        InvalidPurpose | InvalidPurposeContext { .. } => ("is not meant for a server", PIN),
        BadSignature => ("has a signature that its authority or its key did not make", PIN),
        _ if is("CaUsedAsEndEntity") => ("is self-signed, and not among those trusted", PIN),
        _ if is("UnsupportedCertVersion") => {
            ("is of the obsolete version 1", "make it again, with a subjectAltName")
        }
        _ if is("UnsupportedSignatureAlgorithm") => {
            ("is signed in a way that is not thought safe, such as SHA-1", PIN)
        }
        other => return (format!("is malformed, or unfit for this use ({other})"), PIN),
    };
    (flaw.to_owned(), hint)
}
