"""The words for where the common controls and indications stand."""

from app.words import phrase

phrase("value.clear", "clear")
phrase("value.stop", "stop")
phrase("value.blocked", "blocked")
phrase("value.train", "train")
phrase("value.normal", "normal")
phrase("value.between", "between")
phrase("value.positive", "positive")
phrase("value.negative", "negative")
