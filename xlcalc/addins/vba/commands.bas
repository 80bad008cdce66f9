Option Explicit

' Says why the selected cell shows an error.
Public Sub XlcalcWhy()
    If ActiveCell Is Nothing Then Exit Sub
    If Not ActiveWorkbook Is ThisWorkbook Then
        ' Its cells call its own wrappers, so only its own copy of this macro hears them.
        If XlcalcIsSelfContained(ActiveWorkbook) Then
            Application.Run XlcalcMacro(ActiveWorkbook, "XlcalcWhy")
            Exit Sub
        End If
    End If
    MsgBox Explanation(ActiveCell), vbInformation, "xlcalc"
End Sub

Private Function Explanation(ByVal cell As Object) As String
    Dim heard As String
    If Not IsError(cell.Value2) Then
        Explanation = "The selected cell shows no error."
        Exit Function
    End If
    XlcalcListen
    If cell.HasArray Then
        cell.CurrentArray.Calculate
    Else
        cell.Calculate
    End If
    heard = XlcalcHeard()
    If heard = "" Then
        XlcalcListen
        Application.CalculateFull
        heard = XlcalcHeard()
        If heard <> "" Then heard = "This cell refused nothing itself. These calls were refused:" & vbLf & heard
    End If
    If heard = "" Then heard = "No xlcalc function refused its input: the error comes from another formula."
    Explanation = heard
End Function
