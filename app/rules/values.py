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
phrase("value.lightning", "lightning")
phrase("value.red", "red")
phrase("value.green", "green")
phrase("value.home", "home signal")
phrase("value.starter", "starter")
# A distant signal only warns, so it is never at stop.
phrase("value.distant.stop", "caution")
