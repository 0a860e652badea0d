format: 1
standard: GJB 10895-2023 基于异步串行信道的实时信息传输技术要求
clauses:
  - {id: GJB 10895 3.1, summary: The time between two characters need not be fixed.}
  - {id: GJB 10895 5.1, summary: "The interface should be that of GB/T 6107, with eight data bits.", untested: physical layer}
  - id: GJB 10895 5.2
    summary: What the source gives is framed and sent; what is received rightly goes to the sink.
    not_tested:
      - requirement: The source produces data, and the sink uses it, as the application needs.
        because: the standard leaves that to the application
  - {id: GJB 10895 5.3.1, summary: "A frame is a head mark, a data part and a tail mark."}
  - {id: GJB 10895 5.3.1 c, summary: The bits of a byte are sent from the highest., untested: a UART sends the lowest first and the rig is a UART}
  - {id: GJB 10895 5.3.2 a, summary: "Any bytes can be sent, and the marks never occur in the data part."}
  - {id: GJB 10895 5.3.2 b, summary: "A frame can be found, checked and turned back into its data."}
  - id: GJB 10895 5.3.2 c
    summary: Framing adds as little as it can.
    not_tested:
      - requirement: The coding and the check bytes cost as little as they can.
        because: the standard sets no limit; the cases take annex A's, and look for stray bytes and doubled frames
  - {id: GJB 10895 5.3.3 a, summary: A receiver finds frames by their marks.}
  - {id: GJB 10895 5.3.3 b, summary: A receiver decodes as A.2 what was coded as A.1.}
  - {id: GJB 10895 5.3.3 c, summary: A receiver detects errors of transmission.}
  - {id: GJB 10895 5.3.4, summary: "A frame that fails a check is discarded, and only sound ones are delivered."}
  - id: GJB 10895 5.3.5 receiver
    summary: The receiving end is at least as fast as the sending end.
    not_tested:
      - requirement: The port between the receiving DCE and the deframer is at least as fast as the sender's.
        because: a property of the installation
  - {id: GJB 10895 5.3.5 link, summary: The link is at least a third faster than the source's average rate.}
  - {id: GJB 10895 5.3.5 DCE, summary: The link between the two DCEs is at least as fast as the sender's port., untested: a property of the installation}
  - {id: GJB 10895 A.1.2, summary: The FCS follows the data.}
  - {id: GJB 10895 A.1.3, summary: Each seven bytes are coded as eight with bit 8 clear.}
  - {id: GJB 10895 A.1.4, summary: The coded length follows formula A.1.}
  - {id: GJB 10895 A.1.5, summary: The head mark is 8A and the tail mark FB.}
  - {id: GJB 10895 A.2.1, summary: A frame runs back from a tail mark to the nearest head mark; anything else is dropped.}
  - {id: GJB 10895 A.2.2, summary: A data part whose length is 1 modulo 8 is wrong.}
  - {id: GJB 10895 A.2.3, summary: "Bit 8 of each byte, and the bits that fill up the last, are 0."}
  - {id: GJB 10895 A.2.4, summary: Each eight bytes are decoded as seven.}
  - {id: GJB 10895 A.2.5, summary: The decoded length follows formula A.3.}
  - {id: GJB 10895 A.2.6, summary: The FCS is computed again and compared.}
  - {id: GJB 10895 B, summary: The FCS has the polynomial x^16 + x^12 + x^5 + 1 and starts from FFFF.}
