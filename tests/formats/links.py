def links(network):
    """The links as sorted text, such as ["a-b", "b>c"]."""
    pairs = [(network.nodes[i], network.nodes[j]) for i, j in zip(*network.links(), strict=True)]
    return sorted(">".join(pair) if network.directed else "-".join(sorted(pair)) for pair in pairs)


def noted(network, words):
    return any(words in note for note in network.notes)
