//! A certificate authority for a bench.

use rcgen::{
    BasicConstraints, CertificateParams, CertifiedIssuer, DnType, ExtendedKeyUsagePurpose, IsCa, KeyPair,
    KeyUsagePurpose,
};

/// A certificate and its private key, in PEM.
pub struct Credential {
    pub certificate: String,
    pub key: String,
}

/// An authority's certificate, and the only two that it will ever sign: its own key is not kept, so a device that is
/// left trusting it trusts nothing else.
pub struct TestAuthority {
    pub certificate: String,
    pub server: Credential,
    pub client: Credential,
}

/// The library's dates, 1975 to 4096, are kept: many devices start with no idea of the time.
fn named(name: &str, hosts: &[String]) -> Result<CertificateParams, rcgen::Error> {
    let mut params = CertificateParams::new(hosts)?;
    params.distinguished_name.push(DnType::CommonName, name);
    params.use_authority_key_identifier_extension = true;
    Ok(params)
}

impl TestAuthority {
    /// `hosts` are the names and addresses by which clients reach the server.
    pub fn new(hosts: &[String]) -> Result<Self, rcgen::Error> {
        let mut params = named("wirecheck test CA", &[])?;
        params.is_ca = IsCa::Ca(BasicConstraints::Constrained(0));
        params.key_usages = vec![KeyUsagePurpose::KeyCertSign];
        let authority = CertifiedIssuer::self_signed(params, KeyPair::generate()?)?;
        let issue = |mut params: CertificateParams, purpose| -> Result<Credential, rcgen::Error> {
            params.is_ca = IsCa::ExplicitNoCa;
            params.key_usages = vec![KeyUsagePurpose::DigitalSignature];
            params.extended_key_usages = vec![purpose];
            let key = KeyPair::generate()?;
            Ok(Credential { certificate: params.signed_by(&key, &authority)?.pem(), key: key.serialize_pem() })
        };
        // Small TLS stacks compare the host with the common name only.
        let common_name = hosts.first().map_or("wirecheck server", String::as_str);
        Ok(Self {
            server: issue(named(common_name, hosts)?, ExtendedKeyUsagePurpose::ServerAuth)?,
            client: issue(named("wirecheck test client", &[])?, ExtendedKeyUsagePurpose::ClientAuth)?,
            certificate: authority.pem(),
        })
    }
}
