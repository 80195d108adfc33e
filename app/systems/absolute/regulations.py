"""The words of the regulations."""

from app.rules.rulebook import Rule
from app.words import phrase

CALL = Rule(
    "absolute.call",
    "Call the attention of {post}: beat {code}.",
    "You have a signal to send, and it counts only when he is listening.",
)
ATTEND = Rule("absolute.attend", "Answer {post}: beat {code}.", "He has called attention, and waits until you answer.")
REPEAT = Rule("absolute.repeat", "Repeat {code} to {post}.", "No signal is understood until it has been repeated.")
_BLOCKING_BACK = Rule(
    "absolute.repeat_blocking_back",
    "Repeat {code} to {post}: blocking back.",
    "He is about to occupy the line near his home signal. You have no train on its way, so you can agree.",
)
REPEATS = {
    "entering": Rule(
        "absolute.repeat_entering",
        "Repeat {code} to {post}: train entering section.",
        "The train has passed his box, and is now in your care.",
    ),
    "out": Rule(
        "absolute.repeat_out",
        "Repeat {code} to {post}: train out of section.",
        "He has seen the tail lamp of your train, and gives the section back.",
    ),
    "danger": Rule(
        "absolute.repeat_danger",
        "Repeat {code} to {post}: obstruction danger.",
        "Your answer promises that no train will pass your starter.",
    ),
    "examine": Rule(
        "absolute.repeat_examine",
        "Repeat {code} to {post}: stop and examine train.",
        "He has seen something wrong with the train. It must stand at your home signal.",
    ),
    "lamp_ahead": Rule(
        "absolute.repeat_lamp_ahead",
        "Repeat {code} to {post}: the train has no tail lamp.",
        "It may have come apart. It must stand at your home signal.",
    ),
    "lamp_rear": Rule(
        "absolute.repeat_lamp_rear",
        "Repeat {code} to {post}: the train had no tail lamp.",
        "Part of your train may still be in the section, so he keeps it blocked.",
    ),
    "inside": _BLOCKING_BACK,
    "outside": _BLOCKING_BACK,
}
ACCEPT = Rule(
    "absolute.accept",
    "Accept the train from {post}: repeat {code}.",
    "The line is clear to a quarter of a mile beyond your home signal.",
)
RUNAWAY = Rule(
    "absolute.runaway",
    "Beat {code} to {post}: running away on right line.",
    "The train is already in the section, so you cannot stop it. He must know at once.",
)
OFFER = Rule(
    "absolute.offer",
    "Offer the train to {post}: beat {code}.",
    "The code describes the train. If he repeats it he accepts; silence is a refusal.",
)
SEND = {
    "entering": Rule(
        "absolute.entering",
        "Beat {code} to {post}: train entering section.",
        "The train has passed you. This signal needs no call attention.",
    ),
    "out": Rule(
        "absolute.out",
        "Beat {code} to {post}: train out of section.",
        "The whole train is beyond the clearing point, so the section is empty.",
    ),
    "cancel": Rule(
        "absolute.cancel",
        "Beat {code} to {post}: cancelling.",
        "No train will go on the last signal that you sent. Give the section back.",
    ),
    "misdescribed": Rule(
        "absolute.misdescribed",
        "Beat {code} to {post}: train wrongly described.",
        "The train in sight is not of the class that you offered.",
    ),
    "danger": Rule(
        "absolute.danger",
        "Beat {code} to {post}: obstruction danger.",
        "Until he repeats it, he may still send you a train.",
    ),
    "removed": Rule(
        "absolute.removed",
        "Beat {code} to {post}: obstruction removed.",
        "Once the line is clear again, he may offer trains as usual.",
    ),
    "inside": Rule(
        "absolute.inside",
        "Beat {code} to {post}: blocking back inside home signal.",
        "A train that he did not send stands within your clearing point. The instrument must show it.",
    ),
    "lamp_rear": Rule(
        "absolute.lamp_rear",
        "Beat {code} to {post}: the train had no tail lamp.",
        "Part of it may still be in the section, so you must not give train out of section.",
    ),
    "lamp_ahead": Rule(
        "absolute.lamp_ahead",
        "Beat {code} to {post}: the train has no tail lamp.",
        "He must stop it and find out whether it is whole.",
    ),
    "withdrawn": Rule(
        "absolute.withdrawn",
        "Beat {code} to {post}: shunt withdrawn.",
        "He holds the section for your shunting until you give it back.",
    ),
    "closing": Rule(
        "absolute.closing",
        "Beat {code} to {post}: closing of box.",
        "Both neighbours must agree before you switch out.",
    ),
    "opening": Rule(
        "absolute.opening",
        "Beat {code} to {post}: opening of box.",
        "He must know that his bell now rings in your box.",
    ),
}
PEG = {
    "clear": Rule(
        "absolute.peg_clear",
        "Turn the commutator for {post} to Line Clear.",
        "You have accepted the train. Your current frees his starter for one pull.",
    ),
    "train": Rule(
        "absolute.peg_train",
        "Turn the commutator for {post} to Train on Line.",
        "The line from {post} is occupied, and the needle reminds you both.",
    ),
    "normal": Rule(
        "absolute.peg_normal",
        "Turn the commutator for {post} back to Normal.",
        "An empty section counts as blocked until the next train is accepted.",
    ),
}
PROTECT = Rule(
    "absolute.protect",
    "Turn the commutator for {post} to Train on Line.",
    "Look out: a train is in the section, whatever your register says.",
)
TEST = Rule(
    "absolute.test",
    "Test the needle for {post}: Line Clear, then Train on Line, then Normal.",
    "Each box in turn shows that its wire and battery are sound.",
)
WIND = Rule(
    "absolute.wind",
    "Wind the release for the line from {post}.",
    "Your register accounts for the last Line Clear, though no train has freed the lock.",
)
WARN = Rule(
    "absolute.warn",
    "Caution the driver for the section to {post}.",
    "The line may not be clear all the way, so he must be able to stop at sight.",
    sends=True,
)
EXAMINED = Rule(
    "absolute.examined",
    "The train from {post} has been examined: pull the home lever.",
    "It has stood at your home signal, and the guard has found it whole.",
    strict=True,
)
CLEAR_DISTANT = Rule(
    "absolute.clear_distant",
    "Pull the distant lever for the train from {post}.",
    "Home and starter are both clear, so the driver need not slow down.",
)
REPLACE_DISTANT = Rule(
    "absolute.replace_distant",
    "Put the distant lever for trains from {post} back.",
    "A distant at clear promises that every signal of this box is clear.",
)
HOME_FIRST = Rule(
    "absolute.home_first",
    "Put the home lever for trains from {post} back to stop.",
    "Home control gives no Line Clear while that signal is off. Peg first, and pull it afterwards.",
)
COLLAR = Rule(
    "absolute.collar",
    "Put a collar on the home lever for trains from {post}.",
    "The line beyond that signal is obstructed. The collar remembers it if you forget.",
)
COLLAR_STARTER = Rule(
    "absolute.collar_starter",
    "Put a collar on the starter lever towards {post}.",
    "The section is obstructed. The collar remembers it if you forget.",
)
UNCOLLAR = Rule(
    "absolute.uncollar",
    "Take the collar off the lever for {post}.",
    "Nothing stands on the line that the collar protects.",
)
SWITCH_OUT = Rule(
    "absolute.switch_out",
    "Turn the block switch to Out.",
    "Both neighbours have agreed. The switch joins their wires, and they work one long section.",
)
SWITCH_IN = Rule(
    "absolute.switch_in",
    "Turn the block switch to In.",
    "Only an open box can signal trains. It may be closed only while both neighbours know it.",
)
LEAVE_CLEAR = Rule(
    "absolute.leave_clear",
    "Pull off the signals to and from {post}: home, starter, then distant.",
    "A closed box leaves its signals clear, or trains would stand at them.",
)

ATTENDING = phrase("absolute.attending", "Attention answered")
ACCEPTED = phrase("absolute.accepted", "Train accepted")
REPEATED = phrase("absolute.repeated", "Signal repeated")

AWAIT_REPEAT = phrase("absolute.await_repeat", "Wait for {post} to repeat your signal.")
AWAIT_ACCEPTANCE = phrase("absolute.await_acceptance", "If {post} stays silent, he has refused. Offer again shortly.")
AWAIT_SIGNAL = phrase("absolute.await_signal", "Listen: {post} has a signal for you.")
STAY_SILENT = phrase("absolute.stay_silent", "You cannot agree to this. Refuse {post} by giving no answer.")
AWAIT_NEEDLE = phrase("absolute.await_needle", "Wait for {post} to turn your upper needle to Line Clear.")
AWAIT_OUT = phrase("absolute.await_out", "Offer nothing to {post} while your upper needle shows Train on Line.")
AWAIT_TRAIN = phrase("absolute.await_train", "Watch the train from {post} past the clearing point, with its tail lamp.")
AWAIT_ENTERING = phrase("absolute.await_entering", "Listen: {post} will signal when the train enters the section.")
AWAIT_REMOVAL = phrase("absolute.await_removal", "Accept nothing from {post} while your line is obstructed.")
AWAIT_DISTANT = phrase("absolute.await_distant", "Accept nothing from {post} while your distant arm hangs at clear.")
AWAIT_STAND = phrase("absolute.await_stand", "Keep the home signal at stop until the train from {post} is examined.")
AWAIT_WHOLE = phrase("absolute.await_whole", "Hold the section from {post} until the train is known to be whole.")
