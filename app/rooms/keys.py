"""Codes, which people read out, and tokens, which nobody can guess. Only a token's digest is ever stored."""

import hashlib
import hmac
import re
import secrets
from base64 import urlsafe_b64encode

ALPHABET = "BCDFGHJKMNPQRSTVWXZ23456789"
"""No vowels, so that a code spells nothing, and nothing that looks like a 0 or a 1."""
CODE_LENGTH = 6


def new_code() -> str:
    return "".join(secrets.choice(ALPHABET) for _ in range(CODE_LENGTH))


def tidy_code(typed: str) -> str:
    return re.sub(r"[^A-Z0-9]", "", typed[:40].upper())[:12]


def new_token() -> str:
    return secrets.token_urlsafe(24)


def derive(token: str, purpose: str) -> str:
    """A second token that whoever holds the first can make again. It gives the first one away to nobody."""
    return urlsafe_b64encode(hmac.digest(_bytes(token), purpose.encode(), "sha256")[:24]).decode()


def digest(token: str) -> str:
    return hashlib.sha256(_bytes(token)).hexdigest()


def _bytes(token: str) -> bytes:
    return token.encode(errors="replace")
